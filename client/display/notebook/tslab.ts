/** tslab prints a cell's value with `console.log`, and does not wait for it. */

import type { InspectOptions } from "node:util";
import { type MimeBundle, newSlot, tslabJupyter } from "./kernel.js";

const unfinished = new Set<Promise<void>>();

/** Whether tslab is printing this very value, and not something that holds it. */
export const isPrintedByTslab = (depth: number | null, options: InspectOptions): boolean =>
  depth === options.depth && tslabJupyter() !== undefined;

/** For an inspect hook: takes a place in the cell now, fills it when it can, and gives nothing to print. */
export function showWhenReady(bundle: Promise<MimeBundle>): string {
  const slot = newSlot();
  slot({ "text/plain": "" });
  const shown = bundle.then(slot, (error) => slot({ "text/plain": String(error) }));
  unfinished.add(shown);
  void shown.then(() => unfinished.delete(shown));
  return "";
}

/** Has each later cell wait for what it shows. Otherwise the next cell could close the session under it. */
export function holdCellsOpen(): void {
  const handler = tslabJupyter()?.JupyterHandlerImpl?.prototype;
  const execute = handler?.handleExecuteImpl;
  if (!handler || !execute) return;
  handler.handleExecuteImpl = async function (...args) {
    await Promise.all(unfinished);
    return execute.apply(this, args).finally(() => Promise.all(unfinished));
  };
}
