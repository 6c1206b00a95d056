import { listLayers } from "../catalogue/stages.js";
import { GbxError } from "../errors.js";
import { answerOf } from "../plan/answer.js";
import type { Compiler } from "../plan/compiler.js";
import type { SourceRequest } from "../tiers/tier.js";
import { stem } from "./stem.js";

export async function listSourceLayers(
  compiler: Compiler,
  { format, paths: [path], options }: SourceRequest,
): Promise<string[]> {
  if (format === "geoparquet") return [stem(path)];
  if (format === "pmtiles" || format === "pmtiles_shards") {
    throw new GbxError("An archive is read as tiles, so it has no layers to choose from.");
  }
  if (format === "raster" || format === "gtiff") {
    throw new GbxError("A raster has no layers. gbx_rst_subdatasets lists its subdatasets.");
  }
  return answerOf(compiler, listLayers, { format, options, path });
}
