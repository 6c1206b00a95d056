/** PMTiles archives as rows of tiles. A path that holds rasters instead is handed on. */

import { extname } from "node:path";
import { rasterMapOptions } from "../catalogue/formats/archive.js";
import { GEOTIFF_ENDINGS, RASTER_ENDINGS } from "../catalogue/raster-files.js";
import { type ArchivePlan, listArchives, readArchives } from "../catalogue/stages.js";
import { GbxError } from "../errors.js";
import { answerOf } from "../plan/answer.js";
import type { Compiler } from "../plan/compiler.js";
import { column } from "../plan/expressions.js";
import { numbersBelow, project, runStage } from "../plan/relations.js";
import type { Source, SourceRequest } from "../tiers/tier.js";
import { openRasterMap } from "./raster-map/open-raster-map.js";

const FIELDS = Object.entries(readArchives.yields).map(([name, type]) => ({ name, type }));
const ADDRESS = { z: column("z"), x: column("x"), y: column("y") };

export async function openArchive(compiler: Compiler, request: SourceRequest): Promise<Source> {
  const { paths, options } = request;
  const source = sourceOf(request);
  if (source === "raster") return openRasterMap(compiler, request);
  const plan: ArchivePlan = await answerOf(compiler, listArchives, {
    paths,
    tilesPerPartition: Number(options.tilesPerPartition ?? 2048),
    rasterEndings: source === "archive" ? [] : GEOTIFF_ENDINGS,
  });
  if (plan.archives.length === 0) return openRasterMap(compiler, request);
  if (plan.ofRasters.length > 0)
    throw new GbxError(
      `${plan.ofRasters[0]} holds rasters, but ${plan.archives[0].path} is an archive. Read them apart.`,
    );
  const misplaced = Object.keys(rasterMapOptions).find((name) => name in options);
  if (misplaced)
    throw new GbxError(`pmtiles: option ${misplaced} is for rasters, but ${plan.archives[0].path} is an archive.`);
  const splits = numbersBelow(plan.splits.length, plan.splits.length);
  return {
    fields: FIELDS,
    largestFeatureBytes: 0,
    read(fields) {
      const payloads = fields.some(({ name }) => name === "bytes");
      const tiles = runStage(readArchives, { ...plan, payloads }, splits, ["id"]);
      return compiler.compile(payloads ? tiles : project(tiles, ADDRESS));
    },
  };
}

/** Undefined where only a listing can tell. */
function sourceOf({ paths, options: { source, filterRegex } }: SourceRequest): "archive" | "raster" | undefined {
  if (source === undefined) {
    const areNamed = paths.every((path) => RASTER_ENDINGS.includes(extname(path).toLowerCase()));
    return areNamed || filterRegex !== undefined ? "raster" : undefined;
  }
  const word = String(source).trim().toLowerCase();
  if (word === "archive" || word === "raster") return word;
  throw new GbxError(`pmtiles: option source must be archive or raster, not "${source}".`);
}
