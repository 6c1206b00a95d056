/** Raster files as rows of tiles. */

import {
  type ListedRaster,
  listRasterFiles,
  type RasterReadOptions,
  readRasterFiles,
  surveyRasterFiles,
} from "../catalogue/stages.js";
import { warn } from "../errors.js";
import { answerOf } from "../plan/answer.js";
import type { Compiler } from "../plan/compiler.js";
import { column } from "../plan/expressions.js";
import { numbersBelow, project, type Relation, runStage } from "../plan/relations.js";
import { taskCount } from "../tiers/task-count.js";
import type { Source, SourceRequest } from "../tiers/tier.js";

const FIELDS = Object.entries(readRasterFiles.yields).map(([name, type]) => ({ name, type }));

const TASK_BYTES = 128 << 20;
const MOST_WARNINGS = 20;

export async function openRasters(compiler: Compiler, request: SourceRequest): Promise<Source> {
  const options = request.options as unknown as RasterReadOptions;
  await compiler.gdal.ensure("raster");
  const listed: ListedRaster[] = await answerOf(compiler, listRasterFiles, { paths: request.paths, options });
  const surveyed = listed.every(({ tiles }) => tiles !== undefined) ? listed : await survey(compiler, listed, options);
  warnOfDamage(surveyed);
  const files = surveyed.filter(({ tiles }) => tiles !== 0);
  const count = files.reduce((sum, { tiles = 0 }) => sum + tiles, 0);
  return {
    fields: FIELDS,
    largestFeatureBytes: 0,
    read(fields) {
      const payloads = fields.some(({ name }) => name === "tile");
      const rows = runStage(readRasterFiles, { options, files, payloads }, numbers(count, files), ["id"]);
      return compiler.compile(payloads ? rows : project(rows, { source: column("source") }));
    },
  };
}

/** Each task has a run of them, so small files share a task and a large one's tiles are spread. */
function numbers(count: number, files: readonly ListedRaster[]): Relation {
  const bytes = files.reduce((sum, file) => sum + file.bytes, 0);
  return numbersBelow(count, taskCount(count, bytes, TASK_BYTES));
}

async function survey(compiler: Compiler, files: ListedRaster[], options: RasterReadOptions): Promise<ListedRaster[]> {
  const found = runStage(surveyRasterFiles, { options, files }, numbers(files.length, files), ["id"]);
  return (await compiler.table(found)).toArray().map(({ json }) => JSON.parse(json));
}

function warnOfDamage(files: readonly ListedRaster[]): void {
  const damaged = files.filter(({ damage }) => damage !== undefined);
  const warnings = damaged.slice(0, MOST_WARNINGS).map(({ damage }) => `Skipped a file: ${damage}`);
  if (damaged.length > MOST_WARNINGS) warnings.push(`Skipped ${damaged.length} damaged or unknown files in all.`);
  for (const warning of warnings) warn(warning);
}
