/** The same queries through this client and through PySpark's, on the same server. */

import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { beforeAll, expect, it } from "vitest";
import { typeName } from "../../client/catalogue/types.js";
import { type DataFrame, DayTimeInterval, PreciseDate } from "../../client/index.js";
import { startServer } from "../../client/local/server.js";
import { PINNED_SPARK_VERSION } from "../../client/local/settings.js";
import { packagePath } from "../../client/package-root.js";
import { pysparkClient } from "../../scripts/pyspark-client.js";
import { PAIRS, TABLES } from "../support/pyspark/paired-queries.js";
import { sessionOn } from "../support/spark.js";

let answers: { schema: string[][]; rows: unknown[] }[];

beforeAll(async () => {
  const [{ python }, { port, token }] = await Promise.all([pysparkClient(), startServer()]);
  const env = { ...process.env, TZ: "UTC", SPARK_REMOTE: `sc://localhost:${port}/;token=${token}` };
  const running = promisify(execFile)(python, [packagePath("test", "support", "pyspark", "pyspark_queries.py")], {
    env,
  });
  running.child.stdin?.end(JSON.stringify({ tables: TABLES, queries: PAIRS.map(([query]) => query) }));
  answers = JSON.parse((await running).stdout);
}, 600_000);

/** The form that `pyspark_queries.py` prints. */
function plain(value: unknown): unknown {
  if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (value instanceof Uint8Array) return Buffer.from(value).toString("hex");
  if (value instanceof PreciseDate || value instanceof DayTimeInterval) return { micros: String(value.micros) };
  if (value instanceof Date) return { micros: String(BigInt(value.getTime()) * 1000n) };
  if (value instanceof Map || Array.isArray(value)) return [...value].map(plain);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, plain(item)]));
}

const spelling = (type: string): string => type.toLowerCase().replace(/[ `]/g, "");

const inAnyOrder = (rows: unknown[]): unknown[] =>
  rows.toSorted((a, b) => JSON.stringify(a).localeCompare(JSON.stringify(b)));

it("there are at least 60 queries", () => {
  expect(new Set(PAIRS.map(([python]) => python)).size).toBeGreaterThanOrEqual(60);
});

it.for(PAIRS.map(([python, query], index) => ({ python, query, index })))(
  "$python",
  async ({ python, query, index }, { skip }) => {
    const spark = await sessionOn("lightweight");
    const frame = query({ spark, staff: spark.sql(TABLES.staff), teams: spark.sql(TABLES.teams) }) as DataFrame;
    const theirs = answers[index];
    const isOlder = spark.version !== PINNED_SPARK_VERSION;
    skip(isOlder && "failure" in theirs, "PySpark's own client fails at this on an older server.");
    expect(theirs).toHaveProperty("rows.0");
    const ours = Object.entries(await frame.schema()).map(([name, type]) => [name, spelling(typeName(type))]);
    expect(ours).toEqual(theirs.schema.map(([name, type]) => [name, spelling(type)]));
    const arranged = python.startsWith("staff.orderBy") ? (rows: unknown[]) => rows : inAnyOrder;
    expect(arranged((await frame.collect()).map(plain))).toEqual(arranged(theirs.rows));
  },
);
