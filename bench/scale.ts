/** More data, skewed data, and fewer cores. It needs Linux, for `/proc` and `taskset`. */

import { execFileSync } from "node:child_process";
import { availableParallelism, cpus } from "node:os";
import { median, tableHead, tableRow } from "./figures.js";
import { watchServer, watchWorkers } from "./memory.js";
import { medianOf, type Setting } from "./setting.js";
import { gbx, TIERS, timeTiler } from "./tilers.js";
import { BUILDINGS, CITY, ISLAND, MANY_BUILDINGS, type Workload } from "./workloads.js";

/** The seconds that all the cores have spent working, and idle. */
function coreSeconds(): { busy: number; idle: number } {
  const sum = (kind: "user" | "nice" | "sys" | "irq" | "idle"): number =>
    cpus().reduce((total, { times }) => total + times[kind] / 1000, 0);
  return { busy: sum("user") + sum("nice") + sum("sys") + sum("irq"), idle: sum("idle") };
}

const timer = ({ inputs }: Setting, tier: string, workload: Workload): (() => Promise<number>) => {
  const input = inputs.parquet(workload);
  return () => timeTiler(gbx(tier), workload, input);
};

export async function scale(setting: Setting): Promise<void> {
  const { server, runs } = setting;
  const figures = ["Seconds", "Against the buildings", "Cores busy", "Largest worker, MB", "The JVM, MB"];
  console.log(tableHead(["Workload", "Tier"], figures));
  for (const tier of TIERS) {
    let base = 0;
    for (const workload of [BUILDINGS, MANY_BUILDINGS, ISLAND, CITY]) {
      const run = timer(setting, tier, workload);
      const [workers, jvm] = [watchWorkers(server.pid, { all: true }), watchServer(server.pid)];
      const shares: number[] = [];
      const seconds = await medianOf(runs, async () => {
        const before = coreSeconds();
        const taken = await run();
        const { busy, idle } = coreSeconds();
        shares.push((busy - before.busy) / (busy - before.busy + idle - before.idle));
        return taken;
      });
      base ||= seconds;
      const ratio = workload === MANY_BUILDINGS ? (seconds / base).toFixed(1) : "";
      const [largest, whole] = [workers(), jvm()];
      const memory = [tier === "lightweight" ? `${largest}` : "", `${whole}`];
      console.log(
        tableRow(workload.name, tier, seconds.toFixed(1), ratio, `${Math.round(100 * median(shares))}%`, ...memory),
      );
    }
  }
}

/** The server is started again on each number of cores, with this process and so all that it starts held to them. */
export async function cores(setting: Setting): Promise<void> {
  const allowed = execFileSync("taskset", ["-cp", `${process.pid}`], { encoding: "utf8" })
    .split(": ")[1]
    .trim();
  const holdTo = (list: string): void => void execFileSync("taskset", ["-acp", list, `${process.pid}`]);
  const each = allowed.split(",").flatMap((span) => {
    const [low, high = low] = span.split("-").map(Number);
    return Array.from({ length: high - low + 1 }, (_, step) => low + step);
  });
  if (availableParallelism() < 2) return console.error("Skipping the cores: this machine has one.");

  const times: number[][] = [];
  try {
    for (const count of [1, 2]) {
      holdTo(each.slice(0, count).join());
      await setting.server.restart();
      times.push([]);
      for (const tier of TIERS) {
        const run = timer(setting, tier, BUILDINGS);
        for (let warming = 0; warming < 2; warming++) await run();
        times[count - 1].push(await medianOf(setting.runs, run));
      }
    }
  } finally {
    holdTo(allowed);
  }
  console.log(tableHead(["The buildings"], ["One core, seconds", "Two cores", "Times as fast"]));
  for (const [index, tier] of TIERS.entries()) {
    const [one, two] = times.map((byTier) => byTier[index]);
    console.log(tableRow(tier, one.toFixed(1), two.toFixed(1), one / two));
  }
}
