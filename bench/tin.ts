/** Times the TIN kernels beside Shewchuk's Triangle, and then whole queries. See docs/performance.md. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { parseArgs } from "node:util";
import { tableFromArrays } from "apache-arrow";
import { connect, F, gbx, type TierName, t } from "../client/index.js";
import { installSpark } from "../client/local/install.js";
import { ensureVenv } from "../client/local/venv.js";
import { packagePath } from "../client/package-root.js";
import { Survey } from "../udf-runtime/tin/survey.js";
import { buildSurface } from "../udf-runtime/tin/tin-builder.js";
import { HARDWARE, median, tableRow } from "./figures.js";
import { watchWorkers } from "./memory.js";
import { benchServer } from "./pyspark.js";
import { BOX, BREAKLINES, LINE_VERTICES, POINTS, TOLERANCE, terrain } from "./terrain.js";
import { BENCH_FOLDER } from "./workloads.js";

const { values: flags } = parseArgs({
  options: { runs: { type: "string", default: "5" }, "kernel-only": { type: "boolean", default: false } },
});

/** The first run only warms up. */
const turns = Number(flags.runs) + 1;
const typical = (runs: readonly Run[]): number => median(runs.slice(1).map(([seconds]) => seconds));

type Run = readonly [seconds: number, triangles: number];

const xyz = terrain();
const lineVertices = BREAKLINES * LINE_VERTICES;
const file = join(BENCH_FOLDER, "terrain.f64");
mkdirSync(BENCH_FOLDER, { recursive: true });
writeFileSync(file, xyz);

function inNode(): Run {
  const start = performance.now();
  const survey = new Survey();
  for (let vertex = 0; 3 * vertex < xyz.length; vertex++) {
    if (vertex < lineVertices && vertex % LINE_VERTICES > 0) survey.segments.push(vertex - 1);
    survey.add(xyz[3 * vertex], xyz[3 * vertex + 1], xyz[3 * vertex + 2]);
  }
  survey.lineVertices = lineVertices;
  const corners = buildSurface(survey, { mergeTolerance: TOLERANCE, snapTolerance: TOLERANCE })?.triangles() ?? [];
  return [(performance.now() - start) / 1000, corners.length / 3];
}

/** The program prints a run on each line. */
function inProgram(program: string, ...args: string[]): Run[] {
  const given = [file, BREAKLINES, LINE_VERTICES, TOLERANCE, turns].map(String);
  const lines = execFileSync(program, [...args, ...given], { encoding: "utf8" })
    .trim()
    .split("\n");
  return lines.map((line) => JSON.parse(line));
}

async function timeQueries(tier: TierName, serverPid: number, triangles: number): Promise<void> {
  await using spark = await connect({ tier });
  const axis = (at: number): Float64Array => xyz.subarray(3 * lineVertices).filter((_, index) => index % 3 === at);
  const table = spark.createDataFrame(tableFromArrays({ x: axis(0), y: axis(1), z: axis(2) }));
  const points = await table.as({ x: t.double, y: t.double, z: t.double }).cache();
  const lines = Array.from({ length: BREAKLINES }, (_, line) => {
    const vertex = (i: number): string => xyz.subarray(3 * i, 3 * i + 3).join(" ");
    return `LINESTRING Z (${Array.from({ length: LINE_VERTICES }, (_, i) => vertex(line * LINE_VERTICES + i))})`;
  });
  const gathered = points.agg((c) => ({ points: F.collect_list(gbx.st_point(c.x, c.y, c.z)) }));
  const survey = ["points", lines, TOLERANCE, TOLERANCE, "NONENCROACHING"] as const;
  const queries = {
    triangles: gathered.lateral(() => gbx.st_triangulate(...survey)),
    "5,000 × 5,000 samples": gathered.lateral(() =>
      gbx.st_interpolateelevationbbox(...survey, ...BOX, 5000, 5000, 25832),
    ),
  };
  await points.count();
  const stop = watchWorkers(serverPid);
  for (const [name, frame] of Object.entries(queries)) {
    const runs: Run[] = [];
    while (runs.length < Math.min(turns, 4)) {
      const start = performance.now();
      const rows = await frame.count();
      runs.push([(performance.now() - start) / 1000, rows]);
    }
    if (name === "triangles") assert.equal(runs[0][1], triangles);
    console.log(tableRow(name, tier, typical(runs), runs[0][1].toLocaleString("en")));
  }
  const peak = stop();
  if (tier === "lightweight") console.log(tableRow("largest worker", tier, "", `${peak} MB`));
}

const { python } = await ensureVenv(
  { title: "Triangle", requirements: ["triangle==20250106", "numpy==2.4.6"] },
  console.error,
);
const classPath = [packagePath("dist", "jvm", "gbx-connect.jar"), join((await installSpark()).home, "jars", "*")];
const kernels = {
  Triangle: inProgram(python, packagePath("bench", "tin_peer.py")),
  lightweight: Array.from({ length: turns }, inNode),
  heavyweight: inProgram("java", "-Xmx2g", "-cp", classPath.join(delimiter), packagePath("bench", "TinKernel.java")),
};
console.log(`${HARDWARE}, ${POINTS.toLocaleString("en")} points, ${BREAKLINES} breaklines, medians of ${flags.runs}\n`);
console.log("| Kernel | Seconds | Against Triangle | First run | Triangles |\n|---|--:|--:|--:|--:|");
for (const [name, runs] of Object.entries(kernels)) {
  const [first, triangles] = runs[0];
  console.log(
    tableRow(name, typical(runs), typical(runs) / typical(kernels.Triangle), first, triangles.toLocaleString("en")),
  );
}

if (!flags["kernel-only"]) {
  const server = await benchServer(false);
  console.log("\n| Query | Tier | Seconds | Rows |\n|---|---|--:|--:|");
  try {
    for (const tier of ["lightweight", "heavyweight"] as const)
      await timeQueries(tier, server.pid, kernels[tier][0][1]);
  } finally {
    await server.close();
  }
}
