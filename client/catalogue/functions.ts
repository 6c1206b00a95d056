/** Every `gbx_*` function, under its SQL name without the prefix. */

import { aggregate, arg, generator, nullable, optional } from "./declarations.js";
import { geometryFunctions } from "./functions/geometry.js";
import { h3Functions } from "./functions/h3.js";
import { rasterFunctions } from "./functions/raster.js";
import { rasterMapFunctions } from "./functions/raster-map.js";
import { tinFunctions } from "./functions/tin.js";
import { t } from "./types.js";

export const functions = {
  st_asmvt: aggregate({
    doc: "One uncompressed vector tile from a group's features, which are already in tile coordinates (0 to 4096).",
    args: [arg.geometry("geom"), nullable(arg.struct("attrs")), optional(arg.string("layer_name"), "layer")],
    returns: t.binary,
  }),

  st_asmvt_pyramid: generator({
    doc: "One single-feature vector tile for each tile that a longitude/latitude feature meets, over a range of zooms.",
    args: [
      arg.geometry("geom"),
      nullable(arg.struct("attrs")),
      arg.int("min_z"),
      arg.int("max_z"),
      optional(arg.string("layer_name"), "layer"),
      optional(arg.int("extent"), 4096),
      optional(arg.int("buffer"), 0),
    ],
    yields: { z: t.notNull(t.int), x: t.notNull(t.int), y: t.notNull(t.int), mvt_bytes: t.notNull(t.binary) },
    column: "tile",
  }),

  ...geometryFunctions,

  ...tinFunctions,

  ...rasterFunctions,
  ...rasterMapFunctions,

  ...h3Functions,

  pmtiles_agg: aggregate({
    doc: "One PMTiles archive from a group's tiles. Vector tiles with the same address are merged.",
    args: [arg.binary("bytes"), arg.int("z"), arg.int("x"), arg.int("y"), optional(arg.string("metadata_json"), "{}")],
    returns: t.binary,
  }),
};
