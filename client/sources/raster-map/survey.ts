/** Finds the rasters of a map, where they lie and how they are stretched. */

import { GEOTIFF_ENDINGS } from "../../catalogue/raster-files.js";
import { listScenes, type SceneFacts, type Stretch, surveyScenes } from "../../catalogue/stages.js";
import { answerOf } from "../../plan/answer.js";
import type { Compiler } from "../../plan/compiler.js";
import { numbersBelow, runStage } from "../../plan/relations.js";
import type { MapSettings } from "./options.js";

const MOST_TASKS = 64;

/** In the order of their paths, with one stretch for all that have any. */
export async function surveyed(
  compiler: Compiler,
  given: readonly string[],
  { filterRegex, subdataset, rescale }: MapSettings,
): Promise<SceneFacts[]> {
  const filter = { filterRegex: filterRegex ?? ".*", endings: filterRegex === undefined ? GEOTIFF_ENDINGS : [] };
  const listed: Promise<string[]> = answerOf(compiler, listScenes, { paths: given, ...filter });
  const [paths] = await Promise.all([listed, compiler.gdal.ensure("raster")]);
  const files = numbersBelow(paths.length, Math.min(paths.length, MOST_TASKS));
  const table = await compiler.table(runStage(surveyScenes, { paths, subdataset, rescale }, files, ["id"]));
  const scenes = table.toArray().map(({ json }): SceneFacts => JSON.parse(json));
  const shared = scenes.map(({ stretch }) => stretch).reduce(widest);
  return scenes.map((scene) => ({ ...scene, stretch: shared.slice(0, scene.stretch.length) }));
}

function widest(one: Stretch, other: Stretch): Stretch {
  return Array.from({ length: Math.max(one.length, other.length) }, (_, band) => {
    const [a, b] = [one[band], other[band]];
    return a && b ? [Math.min(a[0], b[0]), Math.max(a[1], b[1])] : (a ?? b ?? null);
  });
}
