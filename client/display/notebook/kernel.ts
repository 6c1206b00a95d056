/** The Jupyter kernel that this process is, if it is one. */

import { randomUUID } from "node:crypto";
import { createRequire } from "node:module";

/** One output, in the forms that a front end may choose from. */
export interface MimeBundle {
  readonly "text/html"?: string;
  readonly "text/plain": string;
}

/** Deno's kernel shows a value by its method of this name. */
export const jupyterDisplay: unique symbol = Symbol.for("Jupyter.display");

/** A place among the running cell's outputs. Each bundle replaces the one before. */
export type Slot = (bundle: MimeBundle) => void;

interface DenoJupyter {
  display(bundle: MimeBundle, options: { raw: true; display_id: string; update: boolean }): Promise<void>;
}

/** What tslab's module `jupyter` exports. Its public `display` gives one form only, and to whichever cell ran last. */
interface TslabJupyter {
  readonly lastWriteDisplayData?: (content: object, update: boolean) => void;
  readonly JupyterHandlerImpl?: { prototype: { handleExecuteImpl?(...args: unknown[]): Promise<unknown> } };
}

function denoJupyter(): DenoJupyter | undefined {
  try {
    return Reflect.get(globalThis, "Deno")?.jupyter;
  } catch {
    // Outside a kernel, Deno throws at the mere asking.
    return undefined;
  }
}

/** There may be a global copy of tslab and a local one. The kernel is the one that has run a cell. */
export function tslabJupyter(): TslabJupyter | undefined {
  return Object.entries(createRequire(import.meta.url).cache ?? {})
    .filter(([path]) => /[\\/]tslab[\\/]dist[\\/]jupyter\.js$/.test(path))
    .map(([, module]): TslabJupyter | undefined => module?.exports)
    .find((jupyter) => jupyter?.lastWriteDisplayData);
}

export const isKernel = (): boolean => Boolean(denoJupyter() ?? tslabJupyter());

export function newSlot(): Slot {
  const [deno, writeToCell] = [denoJupyter(), tslabJupyter()?.lastWriteDisplayData];
  const display_id = randomUUID();
  let update = false;
  return (bundle) => {
    if (deno) void deno.display(bundle, { raw: true, display_id, update });
    else writeToCell?.({ data: bundle, metadata: {}, transient: { display_id } }, update);
    update = true;
  };
}
