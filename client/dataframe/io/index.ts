export type {
  SinkProgress,
  SourceProgress,
  StateOperatorProgress,
  StreamingQueryProgress,
} from "../streaming/progress.js";
export type { StreamingQuery, StreamingQueryStatus, WaitOptions } from "../streaming/query.js";
export type { StreamingQueryManager } from "../streaming/query-manager.js";
export type { DataStreamReader } from "../streaming/stream-reader.js";
export type { DataStreamWriter, OutputMode } from "../streaming/stream-writer.js";
export type { Trigger } from "../streaming/trigger.js";
export type { Catalog, TableDefinition } from "./catalog.js";
export type { CatalogInfo, ColumnInfo, DatabaseInfo, FunctionInfo, TableInfo } from "./catalog-entries.js";
export type { RuntimeConfig } from "./conf.js";
export type { Assignments, MergeIntoWriter } from "./merge-writer.js";
export type { DataFrameReader } from "./reader.js";
export type { DataFrameWriterV2 } from "./table-writer.js";
export type { DataFrameWriter } from "./writer.js";
