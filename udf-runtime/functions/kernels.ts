/** Each of the catalogue's functions, bound to its kernel. */

import { functions } from "../../client/catalogue/functions.js";
import { Pyramid } from "../mvt/pyramid.js";
import { TileEncoder } from "../mvt/tile-encoder.js";
import { archiveInMemory } from "../pmtiles/in-memory.js";
import { geometryBindings } from "./geometry-kernels.js";
import { h3Bindings } from "./h3-kernels.js";
import { type FunctionBinding, implement } from "./kernel.js";
import { rasterBindings } from "./raster-kernels.js";
import { rasterMapBindings } from "./raster-map-kernels.js";
import { tinBindings } from "./tin-kernels.js";

const encoder = new TileEncoder();
const pyramid = new Pyramid();

export const functionBindings: readonly FunctionBinding[] = [
  implement(functions.st_asmvt, (rows) => {
    encoder.clear();
    for (const { geom, attrs, layer_name } of rows) encoder.add(geom, attrs, layer_name);
    return encoder.finish();
  }),

  implement(functions.st_asmvt_pyramid, ({ geom, attrs, min_z, max_z, layer_name, extent, buffer }) =>
    pyramid.tiles(geom, attrs, { minZoom: min_z, maxZoom: max_z, layerName: layer_name, extent, buffer }),
  ),

  ...geometryBindings,

  ...tinBindings,

  ...rasterBindings,
  ...rasterMapBindings,

  ...h3Bindings,

  implement(functions.pmtiles_agg, archiveInMemory),
];
