/** The steps that every job that writes an archive begins and ends with. */

import { posix } from "node:path";
import type { Stage } from "../../catalogue/declarations.js";
import {
  type CommitAnswer,
  type CommitReport,
  type CommitSettings,
  commitArchive,
  type FileSettings,
  type FinishSettings,
  fileAsPublication,
  findArchive,
  NOTE,
  type ScratchSettings,
  type TargetSettings,
} from "../../catalogue/stages.js";
import type { Compiler } from "../../plan/compiler.js";
import { column, literal } from "../../plan/expressions.js";
import { oneRow, project, type Relation, runStage } from "../../plan/relations.js";
import type { SaveMode } from "../output/save-mode.js";
import { publish, settle, withScratch } from "../output/scratch.js";
import { claimTarget } from "../output/target.js";

/** Where the archive goes, or undefined where the mode says to leave what is there. */
export function claimArchive(
  compiler: Compiler,
  target: Pick<TargetSettings, "path" | "fileName">,
  mode: SaveMode,
): Promise<string | undefined> {
  return claimTarget(compiler, { ...target, extension: ".pmtiles", noun: "a PMTiles archive" }, mode, findArchive);
}

/** Rows for a stage that finishes tiles. */
export interface Unfinished<Settings> {
  readonly rows: Relation;
  readonly stage: Stage<Settings & FinishSettings>;
  readonly settings: Settings;
}

/** Brings each block's rows together, in the order of tile ids, and finishes its tiles. */
function finished<Settings>({ rows, stage, settings }: Unfinished<Settings>, parts: ScratchSettings): Relation {
  // A global sort would sample its input first, and so make the rows twice.
  const byBlock: Relation = { kind: "repartition", input: rows, by: [column("block")] };
  const trimmed = project(byBlock, { tile: column("tile"), data: column("data") });
  return runStage(stage, { ...settings, parts }, inTileOrder(trimmed), ["tile", "data"]);
}

const inTileOrder = (input: Relation): Relation => ({ kind: "sort", input, order: [column("tile")], global: false });

function gathered(tiles: Relation): Relation {
  // Spark skips a task that has no rows, so there is always one.
  const emptyNote = project(oneRow, { tile: literal(BigInt(NOTE)), data: literal(Buffer.from("{}")) });
  const input: Relation = { kind: "union", inputs: [tiles, emptyNote] };
  return inTileOrder({ kind: "repartition", input, by: [], partitions: 1 });
}

export type ArchiveSettings = Omit<CommitSettings, keyof FileSettings>;

/**
 * Finishes the tiles, and has one task join them in the file. The shuffle sees to it that a retried task adds nothing
 * twice. Gives undefined where nothing was written.
 */
export function commit<Settings>(
  compiler: Compiler,
  tiles: Unfinished<Settings>,
  { target, mode }: { readonly target: string; readonly mode: SaveMode },
  archive: ArchiveSettings,
): Promise<CommitReport | undefined> {
  return withScratch(compiler, posix.dirname(target), async (scratch) => {
    const settings = { ...archive, scratch, target, overwrite: mode === "overwrite" };
    const rows = gathered(finished(tiles, { scratch, target }));
    const table = await compiler.table(runStage(commitArchive, settings, rows, ["tile", "data"]));
    const answer: CommitAnswer | null = JSON.parse(table.get(0)?.json);
    if (answer === null) return undefined;
    const isWritten = answer.outcome
      ? settle(scratch, answer.outcome, mode)
      : await publish(compiler, fileAsPublication(settings, answer.name), mode);
    return isWritten ? answer.report : undefined;
  });
}
