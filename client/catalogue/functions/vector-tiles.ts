/** Features as Mapbox Vector Tiles. */

import { aggregate, arg, generator, nullable, optional } from "../declarations.js";
import { t } from "../types.js";

const attrs = nullable(arg.struct("attrs", "The feature's attributes, typed as by `vectorTiles`. NULL means none."));
const layerName = optional(arg.string("layer_name", "The name of the tile's layer."), "layer");

export const vectorTileFunctions = {
  st_asmvt: aggregate({
    doc:
      "One uncompressed vector tile from a group's features, or NULL if it has none. Coordinates are rounded and " +
      "polygons repaired, but nothing is clipped, and what collapses is left out. Features are drawn in the order in " +
      "which they arrive.",
    args: [arg.geometry("geom", "A feature in tile coordinates, from 0 to 4096 with y downward."), attrs, layerName],
    returns: t.binary,
  }),

  st_asmvt_pyramid: generator({
    doc:
      "A vector tile that holds one feature alone, for each tile that the feature meets, in the order of z, x and y. " +
      "The feature is not simplified, and where it is too small to draw it is a placeholder of one unit. It may meet " +
      "up to 1,000,000 tiles. To make a map, `vectorTiles` is much faster, and simplifies and thins.",
    args: [
      arg.geometry("geom", "A feature in longitude and latitude."),
      attrs,
      arg.int("min_z", "The lowest zoom."),
      arg.int("max_z", "The highest zoom, at most 20."),
      layerName,
      optional(arg.int("extent", "The number of units along a tile's side."), 4096),
      optional(arg.int("buffer", "How many units the feature may reach past a tile's edge."), 0),
    ],
    yields: { z: t.notNull(t.int), x: t.notNull(t.int), y: t.notNull(t.int), mvt_bytes: t.notNull(t.binary) },
    column: "tile",
  }),
};
