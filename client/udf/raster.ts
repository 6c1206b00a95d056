/** Tiles as a UDF sees them when it asks for their pixels. */

import type { DataType, t } from "../catalogue/types.js";

/** One band's pixels, row by row from the top left, in the type that the file has. */
export type Pixels =
  Uint8Array | Int8Array | Uint16Array | Int16Array | Uint32Array | Int32Array | Float32Array | Float64Array;

/** A tile, opened. A changed copy, such as `{ ...raster, bands }`, can be a UDF's result. */
export interface Raster {
  readonly width: number;
  readonly height: number;
  /** All of one type. */
  readonly bands: readonly Pixels[];
  /** In GDAL's order: upper left x, scale x, skew x, upper left y, skew y, scale y. */
  readonly geoTransform: readonly [number, number, number, number, number, number];
  /** WKT, or empty. A result may also give a code, such as `EPSG:4326`. */
  readonly crs: string;
  readonly noData: number | null;
  /** 0 for each pixel that a mask or an alpha band hides. Null where there is neither. */
  readonly mask: Uint8Array | null;
  readonly cellid: bigint | null;
  readonly metadata: ReadonlyMap<string, string>;
}

/** A raster as a UDF gives it. */
export interface NewRaster extends Partial<Omit<Raster, "geoTransform">> {
  readonly width: number;
  readonly height: number;
  readonly bands: readonly Pixels[];
  /** Six numbers, as a `Raster` has. */
  readonly geoTransform: readonly number[];
}

/** To Spark it is a tile. */
export type RasterType = typeof t.tile & { readonly opened: true };

export const isRaster = (type: DataType): boolean => "opened" in type;

/** Itself, or one of a table function's columns. */
export const holdsRaster = (type: DataType): boolean =>
  isRaster(type) || (type.kind === "struct" && Object.values(type.fields).some(isRaster));
