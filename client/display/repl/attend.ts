/** Node's REPL prints a value at once, and only the server knows a frame's columns. So the REPL is made to ask first. */

import { createRequire } from "node:module";
import type { REPLEval, REPLServer } from "node:repl";

/** A value's method that finds what it needs to print itself. It never fails. */
export const beforePrinting: unique symbol = Symbol("beforePrinting");

let isAttending = false;

/** Does nothing outside the REPL of `node` itself. */
export function attendRepl(): void {
  // Loading the module `repl` changes how errors are handled, so other programs are spared it.
  if (isAttending || Reflect.get(globalThis, "module")?.id !== "<repl>") return;
  const { repl }: { repl?: REPLServer } = createRequire(import.meta.url)("node:repl");
  if (!repl) return;
  isAttending = true;
  const evaluate = repl.eval;
  const evaluateAndWait: REPLEval = function (code, context, file, done) {
    // Completion evaluates names too, but only an entered line ends as a line.
    const isEntered = code.endsWith("\n");
    evaluate.call(this, code, context, file, (...outcome) => {
      const value = outcome[1];
      if (isEntered && beforePrinting in Object(value)) void value[beforePrinting]().then(() => done(...outcome));
      else done(...outcome);
    });
  };
  Object.assign(repl, { eval: evaluateAndWait });
}
