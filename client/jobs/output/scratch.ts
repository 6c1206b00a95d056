/** Every writer makes its output in a scratch folder, and then puts it in place. */

import { randomBytes } from "node:crypto";
import {
  asideOf,
  type CommitMode,
  discardScratch,
  type Outcome,
  type Publication,
  publishOutput,
  SCRATCH_FOLDER,
  touchScratch,
} from "../../catalogue/stages.js";
import { currentAction, during } from "../../connect/action.js";
import { ExecutionError } from "../../connect/errors.js";
import { GbxError, OutputExistsError } from "../../errors.js";
import { answerOf } from "../../plan/answer.js";
import type { Compiler } from "../../plan/compiler.js";
import { inFolder } from "./paths.js";
import type { SaveMode } from "./save-mode.js";

const TOUCH_MS = 30_000;

/** The scratch folders that are still to be removed. */
const untidy = new Set<string>();

/**
 * Gives `work` a hidden folder of its own under `folder`, which the first stage to use it makes. It is gone afterwards,
 * whether `work` publishes it, fails, is cancelled or finds nothing to write.
 */
export async function withScratch<Result>(
  compiler: Compiler,
  folder: string,
  work: (scratch: string) => Promise<Result>,
): Promise<Result> {
  const scratch = inFolder(folder, `${SCRATCH_FOLDER}/${randomBytes(12).toString("hex")}`);
  untidy.add(scratch);
  const stopTouching = keepTouching(compiler, scratch);
  try {
    return await work(scratch);
  } finally {
    stopTouching();
    await discard(compiler, scratch);
  }
}

export const commitMode = (mode: SaveMode): CommitMode => (mode === "overwrite" ? mode : "create");

/**
 * Puts the output in place, and says whether it did, as `settle` does. Once begun it is not cancelled, which would leave
 * it half done.
 */
export async function publish(
  compiler: Compiler,
  publication: Omit<Publication, "stamp">,
  mode: SaveMode,
): Promise<boolean> {
  currentAction().signal?.throwIfAborted();
  const settings = { ...publication, stamp: Date.now() };
  const outcome = await during({}, (): Promise<Outcome> => answerOf(compiler, publishOutput, settings)).catch(
    (error) => {
      if (error instanceof GbxError && !(error instanceof ExecutionError && error.message.startsWith("Cannot write"))) {
        error.message += `\nIf files of an old ${publication.target} are missing, they are in ${asideOf(publication)}.`;
      }
      throw error;
    },
  );
  return settle(publication.scratch, outcome, mode);
}

/** False where another write's output has appeared meanwhile, and the mode says to leave that. */
export function settle(scratch: string, outcome: Outcome, mode: SaveMode): boolean {
  if (outcome.kind === "failed") throw new ExecutionError(outcome.message, { serverMessage: outcome.message });
  if (outcome.kind === "taken" && mode !== "ignore") throw new OutputExistsError(outcome.path, false);
  if (outcome.kind === "published" && outcome.isTidy) untidy.delete(scratch);
  return outcome.kind === "published";
}

/** Tasks keep the heartbeat going only while they run. This covers the time between them. */
function keepTouching(compiler: Compiler, scratch: string): () => void {
  const ended = new AbortController();
  const touch = async (): Promise<void> => {
    await during({ signal: ended.signal }, () => answerOf(compiler, touchScratch, { scratch })).catch(() => {});
    if (!ended.signal.aborted) timer.refresh();
  };
  const timer = setTimeout(touch, TOUCH_MS).unref();
  return () => {
    clearTimeout(timer);
    ended.abort();
  };
}

/** Where the server cannot be reached, a later write reclaims the scratch. */
async function discard(compiler: Compiler, scratch: string): Promise<void> {
  if (!untidy.delete(scratch)) return;
  await during({}, () => answerOf(compiler, discardScratch, { scratch })).catch(() => {});
}
