/** Every `gbx_*` function, under its SQL name without the prefix. */

import { archiveFunctions } from "./functions/archive.js";
import { geometryFunctions } from "./functions/geometry.js";
import { h3Functions } from "./functions/h3.js";
import { rasterFunctions } from "./functions/raster.js";
import { rasterMapFunctions } from "./functions/raster-map.js";
import { tinFunctions } from "./functions/tin.js";
import { vectorTileFunctions } from "./functions/vector-tiles.js";

export const functions = {
  ...vectorTileFunctions,
  ...geometryFunctions,
  ...tinFunctions,
  ...rasterFunctions,
  ...rasterMapFunctions,
  ...h3Functions,
  ...archiveFunctions,
};
