/** From rasters in any CRS to H3 cells. */

import { arg, optional } from "../declarations.js";
import { type DataType, t } from "../types.js";
import { rowsOfTile, tilesOfTile } from "./of-tile.js";

const resolution = arg.int("resolution", "H3's resolution, from 0 to 15.");

const byCell = <M extends DataType>(what: string, measure: M, remark = "") =>
  rowsOfTile(
    `For each band and H3 cell, the ${what} of the valid pixels whose centres the cell holds. ${remark}`.trim(),
    { band: t.notNull(t.int), cellID: t.notNull(t.bigint), measure },
    "cell",
    resolution,
  );

const number = t.notNull(t.double);
const OF_ONE_PIXEL = "That of one pixel is 0.";

export const h3Functions = {
  rst_h3_rastertogridavg: byCell("mean", number),
  rst_h3_rastertogridcount: byCell("number", t.notNull(t.int)),
  rst_h3_rastertogridmin: byCell("least", number),
  rst_h3_rastertogridmax: byCell("greatest", number),
  rst_h3_rastertogridmedian: byCell("median", number, "Of an even number, it is the mean of the middle pair."),
  rst_h3_rastertogridsum: byCell("sum", number),
  rst_h3_rastertogridvariance: byCell("population variance", number, OF_ONE_PIXEL),
  rst_h3_rastertogridstddev: byCell("population standard deviation", number, OF_ONE_PIXEL),

  rst_h3_tessellate: tilesOfTile(
    "A tile for each H3 cell, on the raster's own grid and cropped to the cell. The cell's id is in `cellid`, and in " +
      "`metadata` as `RASTERX_CELL_ID`. Pixels of other cells get the nodata value or, if there is none, a mask.",
    resolution,
    optional(
      arg.string(
        "mode",
        "`covering` gives every cell that overlaps the raster, even with no valid pixel, and all the pixels that " +
          "the cell overlaps, so neighbours share their edge. `centroid` puts each valid pixel in the one cell that " +
          "holds its centre.",
      ),
      "covering",
    ),
  ),
};
