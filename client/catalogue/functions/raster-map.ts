/** Rasters as the image tiles of a web map. */

import { arg, optional } from "../declarations.js";
import { t } from "../types.js";
import { ofTile, resampling, rowsOfTile } from "./of-tile.js";

const look = [
  optional(arg.string("format", "`PNG`, `JPEG` or `WEBP`."), "PNG"),
  optional(arg.int("size", "The image's side in pixels, at most 4096."), 256),
  resampling,
  optional(arg.string("rescale", "The values that become 0 and 255: `auto`, `none` or `min,max`."), "auto"),
] as const;

export const rasterMapFunctions = {
  rst_tilexyz: ofTile(
    "One XYZ tile of the raster, as an image. If nothing shows in it, it is a transparent PNG whatever the format.",
    t.binary,
    arg.int("z", "The zoom, at most 30."),
    arg.int("x", "The tile's column."),
    arg.int("y", "Its row, counted from the north."),
    ...look,
  ),

  rst_xyzpyramid: rowsOfTile(
    "Every XYZ tile that meets the raster's bounds, lowest zoom first, up to 1,000,000 of them. The raster is warped " +
      "1024 pixels square at a time, so its blending can differ slightly from that of `rst_tilexyz`.",
    { z: t.notNull(t.int), x: t.notNull(t.int), y: t.notNull(t.int), bytes: t.notNull(t.binary) },
    "tile",
    arg.int("min_z", "The lowest zoom."),
    arg.int("max_z", "The highest zoom, at most 20."),
    ...look,
  ),
};
