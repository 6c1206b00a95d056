/** Where a write's output goes, and whether the save mode lets it. */

import {
  type FoundPath,
  type FoundTarget,
  findPath,
  findTarget,
  type PathSettings,
  type TargetSettings,
} from "../../catalogue/stages.js";
import { GbxError, OutputExistsError } from "../../errors.js";
import { answerOf } from "../../plan/answer.js";
import type { Compiler } from "../../plan/compiler.js";
import type { SaveMode } from "./save-mode.js";

/** Whether an output that cannot be appended to is to be written. Throws where the mode makes that an error. */
export function mayWrite(path: string, exists: boolean, mode: SaveMode): boolean {
  if (!exists || mode === "overwrite") return true;
  if (mode === "ignore") return false;
  throw new OutputExistsError(path, mode === "append");
}

/** Where the naming rules put the output, and what is there. */
export async function findOutput(compiler: Compiler, target: TargetSettings, stage = findTarget): Promise<FoundTarget> {
  return answerOf(compiler, stage, onServer(compiler, target));
}

/** Where the naming rules put the output, or undefined where the mode says to leave what is there. */
export async function claimTarget(
  compiler: Compiler,
  target: TargetSettings,
  mode: SaveMode,
  stage = findTarget,
): Promise<string | undefined> {
  const found = await findOutput(compiler, target, stage);
  if (!mayWrite(found.path, found.exists, mode)) return undefined;
  if (found.obstacle) throw new GbxError(found.obstacle);
  return found.path;
}

/** What is at a path that is taken as it is. */
export async function inspectPath(compiler: Compiler, settings: PathSettings): Promise<FoundPath> {
  return answerOf(compiler, findPath, onServer(compiler, settings));
}

function onServer<Settings extends { path: string }>(compiler: Compiler, settings: Settings): Settings {
  if (settings.path === "") throw new GbxError("The path of the output is empty.");
  return { ...settings, path: compiler.paths.exact(settings.path) };
}
