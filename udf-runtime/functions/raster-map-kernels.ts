/** The functions that draw rasters, bound to their kernels. */

import { rasterMapFunctions as functions } from "../../client/catalogue/functions/raster-map.js";
import { xyzPyramid, xyzTile } from "../raster/map/xyz.js";
import { type FunctionBinding, implement } from "./kernel.js";

export const rasterMapBindings: readonly FunctionBinding[] = [
  implement(functions.rst_tilexyz, ({ tile, z, x, y, ...look }) => xyzTile(tile.raster, z, x, y, look)),
  implement(functions.rst_xyzpyramid, ({ tile, min_z, max_z, ...look }) => xyzPyramid(tile.raster, min_z, max_z, look)),
];
