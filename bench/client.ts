/** Times this client beside PySpark's Connect client, in turns on one server. See docs/performance.md. */

import { spawn } from "node:child_process";
import { once } from "node:events";
import { availableParallelism, cpus, totalmem } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { parseArgs } from "node:util";
import type { Table } from "apache-arrow";
import { connect, t, udf } from "../client/index.js";
import { leaseServer, stopServer } from "../client/local/server.js";
import { packagePath } from "../client/package-root.js";
import { pysparkClient } from "../scripts/pyspark-client.js";
import { BENCH_FOLDER } from "./workloads.js";

const { values: flags } = parseArgs({
  options: {
    runs: { type: "string", default: "5" },
    rows: { type: "string", default: "5000000" },
    workload: { type: "string", multiple: true },
    /** Uses the embedded server as it is, and leaves it running. */
    "keep-server": { type: "boolean", default: false },
  },
});

interface Run {
  readonly seconds: number;
  /** Of the client's process alone. */
  readonly cpuSeconds: number;
  /** The number of rows and the sum of the column `id`. */
  readonly answer: string;
}

const { python } = await pysparkClient();
if (!flags["keep-server"]) {
  process.env.GBX_STATE_DIR = join(BENCH_FOLDER, "server");
  process.env.GBX_SERVER_MEMORY = "2g";
}
delete process.env.SPARK_REMOTE;
const server = await leaseServer({ log: console.error });
const spark = await connect();
const peer = spawn(python, [packagePath("bench", "pyspark_peer.py")], {
  env: { ...process.env, SPARK_REMOTE: `sc://localhost:${server.port}/;token=${server.token}` },
  stdio: ["pipe", "pipe", "inherit"],
});
const peerLines = createInterface(peer.stdout)[Symbol.asyncIterator]();

const rows = Number(flags.rows);
const WORKLOADS = [
  {
    name: "toArrow",
    query: `SELECT id, CAST(id % 1000 AS INT) AS small, IF(id % 7 = 0, NULL, id / 3D) AS ratio, concat('name-', id) AS text,
      id % 2 = 0 AS even, timestamp_seconds(id) AS time FROM range(${rows})`,
    run: (query: string) => spark.sql(query).toArrow(),
  },
  {
    name: "udf",
    query: `SELECT IF(id % 100 = 0, NULL, concat('road number ', id)) AS text FROM range(${rows})`,
    run: (query: string) => {
      const shout = udf([t.string], t.string, (text) => text?.toUpperCase() ?? null);
      const texts = spark.sql(query).as({ text: t.string });
      return texts
        .select((c) => ({ loud: shout(c.text) }))
        .selectExpr("sum(crc32(loud)) AS id")
        .toArrow();
    },
  },
];

async function ours(run: () => Promise<Table>): Promise<Run> {
  const [start, cpu] = [performance.now(), process.cpuUsage()];
  const table = await run();
  const [seconds, { user, system }] = [(performance.now() - start) / 1000, process.cpuUsage(cpu)];
  let sum = 0n;
  for (const id of table.getChild("id")?.toArray() ?? []) sum += id;
  return { seconds, cpuSeconds: (user + system) / 1e6, answer: `${table.numRows} ${sum}` };
}

async function theirs(name: string, query: string): Promise<Run> {
  peer.stdin.write(`${JSON.stringify({ name, query })}\n`);
  const { value, done } = await peerLines.next();
  if (done) throw new Error("PySpark's client ended early.");
  return JSON.parse(value);
}

const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];

console.log(
  `${availableParallelism()} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, ` +
    `Spark ${server.sparkVersion}, ${rows.toLocaleString("en")} rows, medians of ${flags.runs}\n`,
);
console.log("| Workload | Seconds | PySpark's | Ratio | Client's CPU seconds | PySpark's |\n|---|--:|--:|--:|--:|--:|");
try {
  for (const { name, query, run } of WORKLOADS.filter(({ name }) => flags.workload?.includes(name) ?? true)) {
    const pairs: Run[][] = [];
    for (let turn = 0; turn <= Number(flags.runs); turn++) {
      const pair = [await ours(() => run(query)), await theirs(name, query)];
      if (pair[0].answer !== pair[1].answer) throw new Error(`${name}: ${pair[0].answer} is not ${pair[1].answer}.`);
      // The first turn warms up the server and the workers.
      if (turn > 0) pairs.push(pair);
    }
    const both = (key: "seconds" | "cpuSeconds") => [0, 1].map((side) => median(pairs.map((pair) => pair[side][key])));
    const [seconds, peerSeconds] = both("seconds");
    const figures = [seconds, peerSeconds, seconds / peerSeconds, ...both("cpuSeconds")];
    console.log(`| ${[name, ...figures.map((figure) => figure.toFixed(2))].join(" | ")} |`);
  }
} finally {
  peer.stdin.end();
  if (peer.exitCode === null) await once(peer, "exit");
  await spark.close();
  server.release();
  if (!flags["keep-server"]) await stopServer();
}
