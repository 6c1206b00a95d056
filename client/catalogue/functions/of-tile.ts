/** The shapes that raster functions share. All of them need GDAL. */

import { type Arguments, arg, type Generator, generator, optional, type Scalar, scalar } from "../declarations.js";
import { type DataType, type Schema, t } from "../types.js";

export const tile = arg.tile("tile", "The raster.");

export const resampling = optional(
  arg.string(
    "resampling",
    "`near`, `bilinear`, `cubic`, `cubicspline`, `lanczos`, `average`, `mode`, `max`, `min`, `med`, `q1` or `q3`, " +
      "as in GDAL. A band with a palette is never blended: it gets `near`, unless `mode` is asked for.",
  ),
  "bilinear",
);

type OfTile<A extends Arguments> = readonly [typeof tile, ...A];

/** A scalar whose first argument is a tile. */
export const ofTile = <R extends DataType, const A extends Arguments>(
  doc: string,
  returns: R,
  ...args: A
): Scalar<OfTile<A>, R> => scalar({ doc, args: [tile, ...args], returns, needsGdal: "raster" });

/** A generator whose first argument is a tile. `column` names its rows in a select list. */
export const rowsOfTile = <S extends Schema, const A extends Arguments>(
  doc: string,
  yields: S,
  column: string,
  ...args: A
): Generator<OfTile<A>, S> => generator({ doc, args: [tile, ...args], yields, column, needsGdal: "raster" });

export const tilesOfTile = <const A extends Arguments>(
  doc: string,
  ...args: A
): Generator<OfTile<A>, typeof t.tile.fields> => rowsOfTile(doc, t.tile.fields, "tile", ...args);
