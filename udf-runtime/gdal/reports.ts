/** GDAL reports trouble to a handler, and often goes on as if there were none. This collects what it says. */

import { InputError } from "../input-error.js";
import { ffi, isLoaded } from "./builds.js";
import { cFunctions, type Pointer } from "./library.js";
import { throwStoreFailure, withStoreAddresses } from "./store-files.js";

const HANDLERS = { CPLPushErrorHandler: ["void", "pointer"], CPLPopErrorHandler: ["void"] } as const;
const [vector, raster] = [cFunctions(HANDLERS), cFunctions(HANDLERS, "raster")];

const WARNING = 2;
const MOST_WARNINGS = 100;

/** Stands for the cause where GDAL fails and reports nothing. */
export const NO_REASON = "GDAL gives no reason";

export interface Reports {
  /** The first, which is nearest to the cause. */
  failure?: string;
  readonly warnings: string[];
}

let handler: Pointer | undefined;
let current: Reports | undefined;

function hear(level: number, _code: number, message: string): void {
  const text = withStoreAddresses(message).trim().replace(/\s+/g, " ").replace(/\.$/, "").slice(0, 500);
  if (current === undefined || level < WARNING) return;
  if (level > WARNING) current.failure ??= text;
  else if (current.warnings.length < MOST_WARNINGS && !current.warnings.includes(text)) current.warnings.push(text);
}

/** Runs `work`, which must not wait for a promise. The reports fill as GDAL makes them. */
export function watched<R>(work: (reports: Reports) => R): R {
  handler ??= ffi().register(hear, ffi().pointer(ffi().proto("void", ["int", "int", "const char *"])));
  const outer = current;
  current = { warnings: [] };
  const builds = isLoaded("raster") ? [vector, raster] : [vector];
  for (const c of builds) c.CPLPushErrorHandler(handler);
  try {
    return work(current);
  } finally {
    for (const c of builds) c.CPLPopErrorHandler();
    current = outer;
    // It is the cause of whatever else went wrong.
    throwStoreFailure();
  }
}

/** Fails if GDAL reports a failure during `work`, with the message that `worded` makes of GDAL's own. */
export function checked<R>(worded: (cause: string) => string, work: (reports: Reports) => R): R {
  return watched((reports) => {
    const result = work(reports);
    if (reports.failure !== undefined) throw new InputError(worded(reports.failure));
    return result;
  });
}
