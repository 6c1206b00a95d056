import type { Schema } from "../catalogue/types.js";
import { LAYER_OPTIONS } from "../jobs/archive/tile-options.js";
import type { Compiler } from "../plan/compiler.js";
import type { Relation } from "../plan/relations.js";
import { checkOptionNames } from "../suggest.js";
import { type ColumnOf, type Columns, columnNode, columnsOf, node } from "./column.js";
import type { NodeOf } from "./node-of.js";
import type { ColumnName, LooseSchema } from "./typing.js";

type OrderKeys<S extends Schema> = ColumnName<S> | ColumnOf | readonly (ColumnName<S> | ColumnOf)[];

/** How a frame becomes a layer of a map. */
export interface LayerOptions<S extends Schema = LooseSchema> {
  /** The layer's name. Default: the name of the file that the frame reads, else that of the archive. */
  readonly layer?: string;
  /** Default: the column with a `_srid` companion, else one of type GEOMETRY, else `geom`, `geometry` or `geom_0`. */
  readonly geometry?: ColumnName<S>;
  /** Such as `EPSG:4326`. Default: what the `_srid` companion says, else longitude and latitude. */
  readonly crs?: string;
  /** The columns to keep as attributes. Default: all but the geometry and its companions. */
  readonly include?: readonly ColumnName<S>[];
  /** A column of whole numbers from 0, to be the features' ids. */
  readonly id?: ColumnName<S>;
  /** Later features are drawn over earlier ones. Default: the order of file and record, else of the features' content. */
  readonly orderBy?: OrderKeys<S> | ((c: Columns<S>) => OrderKeys<S>);
}

/** A frame with its layer options, for `Session.writeVectorTiles`. */
export interface TileLayer {
  readonly [node]: NodeOf<"layer">;
}

export function tileLayer<S extends Schema>(
  compiler: Compiler,
  relation: Relation,
  options: LayerOptions<S>,
): TileLayer {
  checkOptionNames("vectorTiles", options, LAYER_OPTIONS);
  const { orderBy = [], ...rest } = options;
  const keys = typeof orderBy === "function" ? orderBy(columnsOf()) : orderBy;
  const list: readonly (string | ColumnOf)[] = Array.isArray(keys) ? keys : [keys];
  return { [node]: { compiler, request: { ...rest, relation, orderBy: list.map(columnNode) } } };
}
