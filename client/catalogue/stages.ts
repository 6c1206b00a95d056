/** The steps that readers, writers and the tiler are made of. The client chains them, and a tier runs them. */

export * from "./stages/archive.js";
export * from "./stages/crs.js";
export * from "./stages/geoparquet.js";
export * from "./stages/output.js";
export * from "./stages/raster-files.js";
export * from "./stages/raster-map.js";
export * from "./stages/tiling.js";
export * from "./stages/vector-read.js";
export * from "./stages/vector-write.js";
export * from "./stages/worker.js";
