import type { Stage } from "../catalogue/declarations.js";
import type { Compiler } from "./compiler.js";
import { oneRow, runStage } from "./relations.js";

/** Runs, as one task, a stage that takes no rows and gives one value as JSON. */
export async function answerOf<Answer, Settings>(
  compiler: Compiler,
  stage: Stage<Settings>,
  settings: Settings,
): Promise<Answer> {
  const table = await compiler.table(runStage(stage, settings, oneRow, ["id"]));
  return JSON.parse(table.getChildAt(0)?.get(0));
}
