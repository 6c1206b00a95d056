import { median } from "./figures.js";
import type { BenchServer } from "./pyspark.js";
import type { Inputs } from "./workloads.js";

/** What the parts of the tiling benchmark share. */
export interface Setting {
  readonly server: BenchServer;
  readonly inputs: Inputs;
  /** The interpreter that has the peers. */
  readonly python: string;
  readonly runs: number;
  /** A peer whose first run takes more seconds than this is not run again. */
  readonly repeatsUpTo: number;
}

/** `run` gives its own seconds. */
export async function medianOf(runs: number, run: () => Promise<number>, repeatsUpTo = Infinity): Promise<number> {
  const times = [await run()];
  while (times.length < runs && times[0] <= repeatsUpTo) times.push(await run());
  return median(times);
}
