/** Rasters as the image tiles of a web map. */

import { arg, optional } from "../declarations.js";
import { t } from "../types.js";
import { ofTile, rowsOfTile } from "./of-tile.js";

const look = [
  optional(arg.string("format"), "PNG"),
  optional(arg.int("size"), 256),
  optional(arg.string("resampling"), "bilinear"),
  optional(arg.string("rescale"), "auto"),
] as const;

export const rasterMapFunctions = {
  rst_tilexyz: ofTile(
    "One XYZ tile of the raster, as a PNG, JPEG or WEBP image.",
    t.binary,
    arg.int("z"),
    arg.int("x"),
    arg.int("y"),
    ...look,
  ),

  rst_xyzpyramid: rowsOfTile(
    "Every XYZ tile that meets the raster's bounds, over a range of zooms, lowest first.",
    { z: t.notNull(t.int), x: t.notNull(t.int), y: t.notNull(t.int), bytes: t.notNull(t.binary) },
    "tile",
    arg.int("min_z"),
    arg.int("max_z"),
    ...look,
  ),
};
