/** Raster files drawn as a map, with a row for each of its tiles. */

import { drawScenes } from "../../catalogue/stages.js";
import { GbxError } from "../../errors.js";
import type { Compiler } from "../../plan/compiler.js";
import type { Source, SourceRequest } from "../../tiers/tier.js";
import { drawnTiles } from "./draw.js";
import { mapSettings, type RasterMapOptions } from "./options.js";
import { surveyed } from "./survey.js";

const FIELDS = Object.entries(drawScenes.yields).map(([name, type]) => ({ name, type }));

export async function openRasterMap(compiler: Compiler, { paths, options }: SourceRequest): Promise<Source> {
  const { pixelSelection = "first" } = options;
  if (String(pixelSelection).toLowerCase() !== "first")
    throw new GbxError(`pmtiles_gbx: option pixelSelection must be first, not "${pixelSelection}".`);
  const { minZoom = 0, maxZoom = minZoom }: RasterMapOptions = options;
  const settings = mapSettings({ ...options, minZoom, maxZoom });
  const tiles = drawnTiles(await surveyed(compiler, paths, settings), minZoom, maxZoom, settings);
  return { fields: FIELDS, largestFeatureBytes: 0, read: () => compiler.compile(tiles) };
}
