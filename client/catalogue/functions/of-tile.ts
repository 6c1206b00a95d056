/** The shapes that raster functions share. All of them need GDAL. */

import { type Arguments, arg, type Generator, generator, type Scalar, scalar } from "../declarations.js";
import { type DataType, type Schema, t } from "../types.js";

const tile = arg.tile("tile");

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
