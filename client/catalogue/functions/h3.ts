/** From rasters in any CRS to H3 cells. */

import { arg, optional } from "../declarations.js";
import { type DataType, t } from "../types.js";
import { rowsOfTile, tilesOfTile } from "./of-tile.js";

const resolution = arg.int("resolution");

const byCell = <M extends DataType>(what: string, measure: M) =>
  rowsOfTile(
    `For each band and H3 cell, the ${what} of the valid pixels whose centres it holds.`,
    { band: t.notNull(t.int), cellID: t.notNull(t.bigint), measure },
    "cell",
    resolution,
  );

const number = t.notNull(t.double);

export const h3Functions = {
  rst_h3_rastertogridavg: byCell("mean", number),
  rst_h3_rastertogridcount: byCell("number", t.notNull(t.int)),
  rst_h3_rastertogridmin: byCell("least", number),
  rst_h3_rastertogridmax: byCell("greatest", number),
  rst_h3_rastertogridmedian: byCell("median", number),
  rst_h3_rastertogridsum: byCell("sum", number),
  rst_h3_rastertogridvariance: byCell("population variance", number),
  rst_h3_rastertogridstddev: byCell("population standard deviation", number),

  rst_h3_tessellate: tilesOfTile(
    "A tile for each H3 cell: the pixels that it overlaps (covering), or the valid ones whose centres it holds (centroid).",
    resolution,
    optional(arg.string("mode"), "covering"),
  ),
};
