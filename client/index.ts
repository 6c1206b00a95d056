export type { ZoomLosses } from "./catalogue/stages.js";
export {
  type ArrayType,
  type DataType,
  type DecimalType,
  type MapType,
  type NotNull,
  type OtherType,
  type Schema,
  type SimpleType,
  type StructType,
  t,
} from "./catalogue/types.js";
export type { Progress } from "./connect/connection.js";
export { AnalysisError, ConnectionError, ExecutionError, ParseError, SparkError } from "./connect/errors.js";
export type { Column, ColumnOf, Columns, Parameter } from "./dataframe/column.js";
export type { DataFrame, GroupedData } from "./dataframe/dataframe.js";
export * as F from "./dataframe/functions.js";
export { type GeneratorCall, gbx } from "./dataframe/gbx.js";
export type { DataFrameReader } from "./dataframe/reader.js";
export type { Session, Statement } from "./dataframe/session.js";
export type { LayerOptions, TileLayer } from "./dataframe/tile-layer.js";
export type { LooseSchema, Row } from "./dataframe/typing.js";
export type { DataFrameWriter } from "./dataframe/writer.js";
export { GbxError, OutputExistsError } from "./errors.js";
export type { SaveMode } from "./jobs/save-mode.js";
export type { TileOptions } from "./jobs/tile-options.js";
export type { LayerSummary, TileSummary } from "./jobs/vector-tiles.js";
export { type ConnectOptions, connect, type TierName } from "./open-session.js";
