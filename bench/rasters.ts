/** Measures raster work beside PySpark UDFs over rasterio and h3, and its memory. See docs/performance.md. */

import assert from "node:assert/strict";
import { existsSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { connect, type Session } from "../client/index.js";
import { ensureVenv } from "../client/local/venv.js";
import { HARDWARE, tableRow } from "./figures.js";
import { watchServer, watchWorkers } from "./memory.js";
import { benchServer, type Peer, startPeer } from "./pyspark.js";
import { TIERS } from "./tilers.js";
import { inTurns } from "./turns.js";
import { BENCH_FOLDER } from "./workloads.js";

const PEER = { title: "rasterio", requirements: ["rasterio==1.4.4", "pyproj==3.7.2", "h3==4.5.0", "numpy==2.4.6"] };

/** Each query gives one row, whose first `compared` numbers must be the same on every side. */
const WORKLOADS = [
  {
    name: "statistics",
    scenes: { count: 200, bands: 1, dtype: "uint16" },
    ours: "SELECT count(*), sum(gbx_rst_avg(tile)[0]) FROM scenes",
    theirs: "SELECT count(*), sum(means(content)[0]) FROM scenes",
    compared: 2,
  },
  {
    name: "pyramid",
    scenes: { count: 8, bands: 3, dtype: "uint8" },
    ours: "SELECT count(*), sum(length(bytes)) FROM scenes, LATERAL gbx_rst_xyzpyramid(tile, 8, 13)",
    theirs: "SELECT count(*), sum(length(bytes)) FROM scenes, LATERAL pyramid(content, 8, 13)",
    compared: 1,
  },
  {
    name: "h3",
    scenes: { count: 8, bands: 1, dtype: "float32" },
    ours: "SELECT count(*), sum(measure) FROM scenes, LATERAL gbx_rst_h3_rastertogridavg(tile, 8)",
    theirs: "SELECT count(*), sum(measure) FROM scenes, LATERAL cell_means(content, 8)",
    compared: 2,
  },
];

type Workload = (typeof WORKLOADS)[number];

interface Run {
  readonly seconds: number;
  readonly row: readonly number[];
}

const { values: flags } = parseArgs({
  options: {
    runs: { type: "string", default: "3" },
    workload: { type: "string", multiple: true, default: [...WORKLOADS.map(({ name }) => name), "memory"] },
    /** Uses the embedded server as it is, and leaves it running. */
    "keep-server": { type: "boolean", default: false },
  },
});

async function scenesOf(peer: Peer, { name, scenes }: Workload): Promise<string> {
  const folder = join(BENCH_FOLDER, `scenes-${name}`);
  if (existsSync(folder)) return folder;
  rmSync(`${folder}.partial`, { recursive: true, force: true });
  await peer.ask({ step: "generate", folder: `${folder}.partial`, ...scenes });
  renameSync(`${folder}.partial`, folder);
  return folder;
}

async function timed(spark: Session, folder: string, sql: string): Promise<Run> {
  const start = performance.now();
  await spark.read.format("raster_gbx").load(folder).createOrReplaceTempView("scenes");
  const [row] = await spark.sql(sql).collect();
  return { seconds: (performance.now() - start) / 1000, row: Object.values(row).map(Number) };
}

/** They take turns, and the first turn only warms up the server and the workers. */
async function race(peer: Peer, sessions: readonly Session[], workload: Workload): Promise<void> {
  const folder = await scenesOf(peer, workload);
  const answer = ({ row }: Run): string[] => row.slice(0, workload.compared).map((value) => value.toPrecision(9));
  const sides = [
    () => peer.ask<Run>({ step: "query", folder, sql: workload.theirs }),
    ...sessions.map((spark) => () => timed(spark, folder, workload.ours)),
  ];
  const turns = await inTurns(Number(flags.runs), sides, (run, first) => assert.deepEqual(answer(run), answer(first)));
  const [base, ...seconds] = turns.seconds;
  for (const [index, tier] of TIERS.entries()) {
    const [theirs, ours] = [turns.results[0][0].row, turns.results[index + 1][0].row];
    const sizes = workload.compared < ours.length ? `${(ours[1] / theirs[1]).toFixed(2)} times the bytes` : "";
    console.log(tableRow(workload.name, tier, seconds[index], base, base / seconds[index], String(ours[0]), sizes));
  }
}

/** Each tile is opened, warped, encoded, opened again and measured, in tasks of one size. */
async function measureMemory(peer: Peer, serverPid: number): Promise<void> {
  const folder = await scenesOf(peer, WORKLOADS[2]);
  console.log("\n| Tier | Peak MB after 2,000 tiles | After 20,000 |\n|---|--:|--:|");
  for (const tier of TIERS) {
    await using spark = await connect({ tier });
    const [{ tile }] = await spark
      .sql(
        "SELECT t.raster AS tile FROM (SELECT gbx_rst_fromfile(?) AS scene), LATERAL gbx_rst_retile(scene, 64, 64) t LIMIT 1 OFFSET 40",
        [join(folder, "000.tif")],
      )
      .collect();
    const watch = tier === "lightweight" ? watchWorkers : watchServer;
    await using fresh = await connect({ tier });
    const peaks = [watch(serverPid), watch(serverPid)];
    const figures: string[] = [];
    for (const [index, count] of [2000, 18_000].entries()) {
      const sql = "SELECT count(gbx_rst_avg(gbx_rst_to_webmercator(if(id >= 0, ?, NULL)))) AS n FROM range(0, ?, 1, ?)";
      assert.deepEqual(await fresh.sql(sql, [tile as Uint8Array, count, count / 500]).collect(), [
        { n: BigInt(count) },
      ]);
      figures.push(String(peaks[index]()));
    }
    console.log(tableRow(tier, ...figures));
  }
}

const server = await benchServer(flags["keep-server"]);
try {
  const peer = await startPeer(server, "rasters_peer.py", (await ensureVenv(PEER, console.error)).sitePackages);
  const sessions = await Promise.all(TIERS.map((tier) => connect({ tier })));
  try {
    console.log(`${HARDWARE}, Spark ${server.sparkVersion}, medians of ${flags.runs}\n`);
    console.log("| Workload | Tier | Seconds | PySpark's | Times as fast | Rows | |\n|---|---|--:|--:|--:|--:|---|");
    for (const workload of WORKLOADS) if (flags.workload.includes(workload.name)) await race(peer, sessions, workload);
    if (flags.workload.includes("memory")) await measureMemory(peer, server.pid);
  } finally {
    await Promise.all([peer.close(), ...sessions.map((spark) => spark.close())]);
  }
} finally {
  await server.close();
}
