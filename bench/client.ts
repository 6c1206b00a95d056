/** Times this client beside PySpark's Connect client, in turns on one server. See docs/performance.md. */

import assert from "node:assert/strict";
import { parseArgs } from "node:util";
import type { Table } from "apache-arrow";
import { connect, t, udf } from "../client/index.js";
import { HARDWARE, median, tableRow } from "./figures.js";
import { benchServer, startPeer } from "./pyspark.js";
import { inTurns } from "./turns.js";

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

const server = await benchServer(flags["keep-server"]);
const spark = await connect();
const peer = await startPeer(server, "pyspark_peer.py");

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

console.log(`${HARDWARE}, Spark ${server.sparkVersion}, ${rows.toLocaleString("en")} rows, medians of ${flags.runs}\n`);
console.log("| Workload | Seconds | PySpark's | Ratio | Client's CPU seconds | PySpark's |\n|---|--:|--:|--:|--:|--:|");
try {
  for (const { name, query, run } of WORKLOADS.filter(({ name }) => flags.workload?.includes(name) ?? true)) {
    const sides = [() => ours(() => run(query)), () => peer.ask<Run>({ name, query })];
    const turns = await inTurns(Number(flags.runs), sides, (own, first) => assert.equal(own.answer, first.answer));
    const [seconds, peerSeconds] = turns.seconds;
    const cpuSeconds = turns.results.map((runs) => median(runs.map((each) => each.cpuSeconds)));
    console.log(tableRow(name, seconds, peerSeconds, seconds / peerSeconds, ...cpuSeconds));
  }
} finally {
  await peer.close();
  await spark.close();
  await server.close();
}
