/** Finds the writer for a format. */

import type { Compiler } from "../plan/compiler.js";
import { writePmtiles } from "./archive/write-pmtiles.js";
import { writeGeoParquet } from "./geoparquet/write-geoparquet.js";
import { writeRasters } from "./raster/write-rasters.js";
import { writeShards } from "./shards/write-shards.js";
import { writeVector } from "./vector/write-vector.js";
import type { WriteRequest } from "./write-request.js";

export function writeFormat(compiler: Compiler, request: WriteRequest): Promise<void> {
  const { format } = request;
  if (format === "pmtiles") return writePmtiles(compiler, request);
  if (format === "pmtiles_shards") return writeShards(compiler, request);
  if (format === "geoparquet") return writeGeoParquet(compiler, request);
  if (format === "raster" || format === "gtiff") return writeRasters(compiler, { ...request, format });
  return writeVector(compiler, { ...request, format });
}
