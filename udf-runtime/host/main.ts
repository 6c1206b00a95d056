/** The sidecar's entry point. */

import { Console } from "node:console";
import { Worker } from "node:worker_threads";
import { functionBindings } from "../functions/kernels.js";
import { stageBindings } from "../stages/stages.js";
import { StandardPipe } from "./frames.js";
import { Host } from "./host.js";

/** An idle sidecar sees its worker go when the pipe closes. A busy one needs this. */
const WATCHDOG = `
  const parent = require("node:worker_threads").workerData;
  setInterval(() => {
    try {
      process.kill(parent, 0);
      if (process.ppid === parent) return;
    } catch {}
    // The pause lets a sidecar that has noticed clean up first.
    setTimeout(() => process.kill(process.pid, "SIGKILL"), 1000);
  }, 500);
`;

// Standard output carries frames, so whatever is printed goes to standard error.
Object.defineProperty(process, "stdout", { value: process.stderr });
globalThis.console = new Console(process.stderr);
new Worker(WATCHDOG, { eval: true, workerData: process.ppid, stdout: true, stderr: true }).unref();

// The loop never lets go while it works, so only a UDF can leave Node with nothing to wait for.
process.on("beforeExit", () => {
  console.error("A UDF is waiting for a promise that can never settle.");
  process.exit(1);
});

void new Host(new StandardPipe(), functionBindings, stageBindings).serve().then(() => process.exit(0));
