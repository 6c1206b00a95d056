import type { Stage } from "../../client/catalogue/declarations.js";
import type { Schema, t } from "../../client/catalogue/types.js";
import type { InputBatch } from "../columns/input.js";
import type { Output } from "../columns/output.js";

type StageKernel<Settings, S extends Schema> = (
  settings: Settings,
  input: Iterable<InputBatch>,
  output: Output<S>,
) => void | Promise<void>;

export interface StageBinding {
  readonly stage: Stage;
  readonly kernel: StageKernel<unknown, Schema>;
}

export const implementStage = <Settings, S extends Schema>(
  stage: Stage<Settings, S>,
  kernel: StageKernel<Settings, S>,
): StageBinding => ({
  stage,
  kernel: kernel as StageBinding["kernel"],
});

/** Makes a row of one value. */
export function sendJson(output: Output<{ json: typeof t.string }>, value: unknown): void {
  output.columns.json.pushText(JSON.stringify(value));
  output.endRow();
}

/** Binds a stage that takes no rows and gives one value as JSON. */
export const implementAnswer = <Settings>(
  stage: Stage<Settings, { json: typeof t.string }>,
  kernel: (settings: Settings) => unknown,
): StageBinding =>
  implementStage(stage, async (settings, _input, output) => sendJson(output, (await kernel(settings)) ?? null));
