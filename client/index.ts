/** The public API. `npm run generate:api` records it in `api-report.md`. */

/// <reference types="node" preserve="true" />

export type { ZoomLosses } from "./catalogue/stages.js";
export {
  type ArrayType,
  type DataType,
  type DayTimeIntervalType,
  type DecimalType,
  type MapType,
  type NotNull,
  type OtherType,
  type Schema,
  type SimpleType,
  type SpatialType,
  type StructType,
  type TimeType,
  t,
  type YearMonthIntervalType,
} from "./catalogue/types.js";
export type { ActionOptions, Progress } from "./connect/action.js";
export {
  AnalysisError,
  CancelledError,
  ConnectionError,
  ExecutionError,
  ParseError,
  SparkError,
} from "./connect/errors.js";
export type { ExplainMode } from "./dataframe/actions.js";
export type { Column, ColumnOf, Columns, Parameter } from "./dataframe/column.js";
export type { DataFrame } from "./dataframe/dataframe.js";
export type { ColumnOrName, ColumnOrValue } from "./dataframe/functions/argument-types.js";
export { F } from "./dataframe/functions/index.js";
export type { CaseColumn } from "./dataframe/functions/when.js";
export { Window, type WindowSpec } from "./dataframe/functions/window.js";
export { type GeneratorCall, gbx } from "./dataframe/gbx.js";
export type { GroupedData } from "./dataframe/grouped-data.js";
export type { Catalog, TableDefinition } from "./dataframe/io/catalog.js";
export type { CatalogInfo, ColumnInfo, DatabaseInfo, FunctionInfo, TableInfo } from "./dataframe/io/catalog-entries.js";
export type { RuntimeConfig } from "./dataframe/io/conf.js";
export type { MergeIntoWriter } from "./dataframe/io/merge-writer.js";
export type { DataFrameReader } from "./dataframe/io/reader.js";
export type { DataFrameWriterV2 } from "./dataframe/io/table-writer.js";
export type { DataFrameWriter } from "./dataframe/io/writer.js";
export type { JoinType } from "./dataframe/joins.js";
export type { DataFrameNaFunctions } from "./dataframe/na-functions.js";
export type { SampleOptions } from "./dataframe/sampling.js";
export type { Session, Statement } from "./dataframe/session.js";
export type { DataFrameStatFunctions } from "./dataframe/stat-functions.js";
export type { StorageLevel } from "./dataframe/storage.js";
export type { StreamingQueryProgress } from "./dataframe/streaming/progress.js";
export type { StreamingQuery, StreamingQueryStatus, WaitOptions } from "./dataframe/streaming/query.js";
export type { StreamingQueryManager } from "./dataframe/streaming/query-manager.js";
export type { DataStreamReader } from "./dataframe/streaming/stream-reader.js";
export type { DataStreamWriter, OutputMode } from "./dataframe/streaming/stream-writer.js";
export type { Trigger } from "./dataframe/streaming/trigger.js";
export type { LayerOptions, TileLayer } from "./dataframe/tile-layer.js";
export type { LooseSchema } from "./dataframe/typing.js";
export { type ModuleFunction, type ScalarUdf, type TableUdf, type UdfOptions, udf } from "./dataframe/udf.js";
export type { ExploreOptions } from "./display/map/explore.js";
export { exploreArchive } from "./display/map/explore-archive.js";
export type { InteractiveMap } from "./display/map/interactive-map.js";
export { GbxError, OutputExistsError } from "./errors.js";
export type { TileOptions } from "./jobs/archive/tile-options.js";
export type { SaveMode } from "./jobs/output/save-mode.js";
export type { RasterTileOptions, RasterTileSummary } from "./jobs/raster/raster-tiles.js";
export type { LayerSummary, TileSummary } from "./jobs/tiling/vector-tiles.js";
export { type ConnectOptions, connect, type TierName } from "./open-session.js";
export type { NewRaster, Pixels, Raster } from "./udf/raster.js";
export { ExactDecimal } from "./values/decimals.js";
export { type TypedValue, typed } from "./values/literal.js";
export type { Geometry } from "./values/scalars.js";
export { CalendarInterval, DayTimeInterval, PreciseDate, YearMonthInterval } from "./values/times.js";
export type { InputRow, InputValue, Row, Value } from "./values/typing.js";
export type { Variant } from "./values/variant.js";
