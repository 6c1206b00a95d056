/** Finds the reader for a format. */

import type { Compiler } from "../plan/compiler.js";
import type { Source, SourceRequest } from "../tiers/tier.js";
import { openArchive } from "./archive.js";
import { openGeoParquet } from "./geoparquet/open-geoparquet.js";
import { openRasters } from "./rasters.js";
import { filtered } from "./where.js";

export async function openSource(compiler: Compiler, request: SourceRequest): Promise<Source> {
  const { format, paths } = request;
  if (format === "pmtiles" || format === "pmtiles_shards") return openArchive(compiler, request);
  if (format === "raster" || format === "gtiff") return openRasters(compiler, request);
  const { where, ...options } = request.options;
  const source =
    format === "geoparquet"
      ? await openGeoParquet(compiler, { format, paths, options })
      : await openVector(compiler, { format, paths, options });
  return where ? filtered(compiler, source, String(where), paths.join(", ")) : source;
}

async function openVector({ gdal, tier, storeOptions }: Compiler, request: SourceRequest): Promise<Source> {
  const source = await tier.open(request, storeOptions);
  return source.lacksGdal && (await gdal.offer()) ? tier.open(request, storeOptions) : source;
}
