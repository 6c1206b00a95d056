/** Measures the tiler and the tile functions beside their peers. See docs/performance.md. */

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { ensureVenv } from "../client/local/venv.js";
import { packagePath } from "../client/package-root.js";
import { chart } from "./chart.js";
import { HARDWARE } from "./figures.js";
import { fixedCost } from "./fixed-cost.js";
import { functions } from "./functions.js";
import { benchServer } from "./pyspark.js";
import { race } from "./race.js";
import { cores, scale } from "./scale.js";
import type { Setting } from "./setting.js";
import { gbx, PEERS, TIERS, timeTiler } from "./tilers.js";
import { BENCH_FOLDER, BUILDINGS, Inputs, RACED } from "./workloads.js";

const { values: flags } = parseArgs({
  options: {
    part: { type: "string", multiple: true },
    workload: { type: "string", multiple: true },
    runs: { type: "string", default: "3" },
    "repeat-up-to": { type: "string", default: "Infinity" },
    data: { type: "string", default: packagePath("..", "shared", "data", "vector") },
  },
});

const PARTS: Record<string, (setting: Setting) => Promise<void>> = {
  async race(setting) {
    const workloads = RACED.filter(
      (each) => (flags.workload?.includes(each.name) ?? true) && setting.inputs.isThere(each),
    );
    writeFileSync(join(BENCH_FOLDER, "performance.svg"), chart(await race(setting, workloads)));
  },
  functions,
  scale,
  "fixed-cost": fixedCost,
  cores,
};

const unknown = flags.part?.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) throw new Error(`There is no part "${unknown}". There are: ${Object.keys(PARTS).join(", ")}.`);

const { python } = await ensureVenv(PEERS, console.error);
const inputs = new Inputs(flags.data, python);
const server = await benchServer(false);
try {
  // A server that has just started has yet to compile Spark's own code.
  for (const tier of [...TIERS, ...TIERS]) await timeTiler(gbx(tier), BUILDINGS, inputs.parquet(BUILDINGS));
  console.log(`${HARDWARE}, Spark ${server.sparkVersion} with a 2 GB heap, medians of ${flags.runs}`);
  for (const name of flags.part ?? Object.keys(PARTS)) {
    console.log();
    await PARTS[name]({ server, inputs, python, runs: Number(flags.runs), repeatsUpTo: Number(flags["repeat-up-to"]) });
  }
} finally {
  await server.close();
}
