/** What the writers of the vector formats have in common. */

import { posix } from "node:path";
import {
  type Assembly,
  type AssemblySettings,
  assembleVector,
  type Move,
  type PartSettings,
  type Publication,
} from "../../catalogue/stages.js";
import { warn } from "../../errors.js";
import { answerOf } from "../../plan/answer.js";
import type { Compiler } from "../../plan/compiler.js";
import type { SaveMode } from "../output/save-mode.js";
import { commitMode, publish, withScratch } from "../output/scratch.js";
import type { ColumnOptions, Layer } from "./layer.js";
import type { LayerType } from "./layer-type.js";

export interface VectorOptions extends ColumnOptions {
  readonly geometryType?: string;
  readonly layerName?: string;
  readonly driverName?: string;
  readonly fileName?: string;
  readonly zip?: boolean;
  readonly maxRecordsPerFile?: number;
}

export interface VectorWrite {
  readonly compiler: Compiler;
  /** The format's name, for errors. */
  readonly format: string;
  readonly path: string;
  readonly mode: SaveMode;
  readonly options: VectorOptions;
  readonly layer: Layer;
  readonly declared: LayerType | undefined;
}

export interface Destination extends Partial<Pick<Publication, "folder" | "mode" | "earlier" | "remove">> {
  /** The output's main file, or its folder. */
  readonly target: string;
  /** The folder that holds the scratch, if not the one that holds the output's files. */
  readonly base?: string;
}

export interface Staged {
  readonly moves: readonly Move[];
  readonly warnings: readonly string[];
}

export type Place = Omit<PartSettings, "emptyAsNull">;

/** Has `stage` make the output in a scratch, puts it in place, and tells the user what had to change. */
export async function writeStaged(
  { compiler, mode, layer }: VectorWrite,
  { target, folder = posix.dirname(target), base = folder, ...rules }: Destination,
  stage: (place: Place) => Promise<Staged>,
): Promise<void> {
  await withScratch(compiler, base, async (scratch) => {
    const { moves, warnings } = await stage({ scratch, target, geometryColumn: layer.geometry.name });
    if (!(await publish(compiler, { mode: commitMode(mode), ...rules, scratch, target, folder, moves }, mode))) return;
    for (const warning of warnings) warn(`${target}: ${warning}`);
  });
}

/** The second phase: one task makes files that go beside the target. The target itself goes last. */
export async function assemble(compiler: Compiler, settings: AssemblySettings, owns?: string): Promise<Staged> {
  const { folder, names, warnings }: Assembly = await answerOf(compiler, assembleVector, settings);
  const main = posix.basename(settings.target);
  const moves = names
    .toSorted((a, b) => Number(a === main) - Number(b === main))
    .map((name) => ({ from: `${folder}/${name}`, to: name, owns }));
  return { moves, warnings };
}

/** A file's name without its extension, or without the two of a zip such as `.shp.zip`. */
export const stemOf = (path: string): string => posix.basename(path).replace(/(?<=.)(\.(shp|gdb)\.zip|\.[^.]*)$/i, "");
