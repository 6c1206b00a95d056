/** In a notebook, every action shows its progress and stops when its cell is interrupted. */

import { type ActionOptions, attendActions, type Progress } from "../../connect/action.js";
import { cancelOnCtrlC, outliveCtrlC } from "../../connect/ctrl-c.js";
import { html } from "../html.js";
import { isKernel, type MimeBundle, newSlot } from "./kernel.js";
import { holdCellsOpen } from "./tslab.js";

/** An action that is over by the first tick shows nothing. */
const TICK_MS = 1_000;

let isAttending = false;

/** Does nothing outside a kernel. */
export function attendNotebook(): void {
  if (isAttending || !isKernel()) return;
  isAttending = true;
  outliveCtrlC();
  holdCellsOpen();
  attendActions(attend);
}

async function attend<R>(options: ActionOptions, work: (options: ActionOptions) => Promise<R>): Promise<R> {
  // tslab has SIGINT to itself until a cell first waits. A listener added before then would let the signal kill the kernel.
  await Promise.resolve();
  // An action may run several jobs, and the interrupt may come between two.
  const interrupted = new AbortController();
  const unwatch = cancelOnCtrlC({ halt: async () => {}, fail: (reason) => interrupted.abort(reason) });
  const slot = newSlot();
  let progress: Progress | undefined;
  let ticks = 0;
  const ticker = setInterval(() => slot(progressOutput(progress, ++ticks)), TICK_MS);
  try {
    return await work({
      signal: AbortSignal.any(options.signal ? [options.signal, interrupted.signal] : [interrupted.signal]),
      onProgress(latest) {
        progress = latest;
        options.onProgress?.(latest);
      },
    });
  } finally {
    clearInterval(ticker);
    unwatch();
    if (ticks > 0) slot({ "text/html": "", "text/plain": "" });
  }
}

function progressOutput(progress: Progress | undefined, ticks: number): MimeBundle {
  const { completedTasks = 0, totalTasks = 0 } = progress ?? {};
  const state = totalTasks > 0 ? `${completedTasks} of ${totalTasks} tasks` : "Waiting for Spark";
  const text = `${state}, ${(ticks * TICK_MS) / 1000} s`;
  const bar =
    totalTasks > 0
      ? html`<progress value="${completedTasks}" max="${totalTasks}"></progress>`
      : html`<progress></progress>`;
  return { "text/html": html`<div>${bar} ${text}</div>`.text, "text/plain": text };
}
