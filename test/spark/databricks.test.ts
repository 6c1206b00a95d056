/** Real Spark behind a stand-in for a workspace. */

import { type ChildProcess, execFile } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import { status } from "@grpc/grpc-js";
import { expect, it, onTestFinished, vi } from "vitest";
import { connect, F } from "../../client/index.js";
import { findPython } from "../../client/local/find-python.js";
import { startServer } from "../../client/local/server.js";
import { packagePath } from "../../client/package-root.js";
import { putFiles } from "../support/folders.js";
import { makeCertificates } from "../support/network/certificates.js";
import {
  CLIENT_ID,
  CLIENT_SECRET,
  CLUSTER_ID,
  PERSONAL_TOKEN,
  stubDatabricks,
  TOKEN_SECONDS,
  Workspace,
} from "../support/network/workspace.js";
import { feature, onEachTier, runGbx, scratchFolder, writeGeoJson } from "../support/spark.js";
import { decodeArchive, distanceTo, locate } from "../support/tiles.js";

const certificates = makeCertificates(scratchFolder(), ["localhost"]);
const JOB = packagePath("examples", "job");

async function workspaceWithRoads() {
  const workspace = await Workspace.start(certificates, await startServer());
  const folder = scratchFolder();
  const line = [2, 3].map((longitude) => [longitude, 48.4]);
  writeGeoJson(join(folder, "roads.geojson"), [feature("LineString", line, { name: "A6" })]);
  return { workspace, folder, volume: workspace.mount("/Volumes/main/maps/", folder) };
}

async function expectRoad(archive: string): Promise<void> {
  const { key, unit } = locate(2.5, 48.4, 8);
  const [road] = (await decodeArchive(archive)).get(key) ?? [];
  expect(road.properties.name).toBe("A6");
  expect(distanceTo(road.paths, unit)).toBeLessThan(1);
}

it("on serverless, data in a volume becomes GeoParquet on DBFS, and that a map", async () => {
  const { workspace, folder, volume } = await workspaceWithRoads();
  const dbfs = workspace.mount("/dbfs/FileStore/", scratchFolder()).replace("/dbfs", "dbfs:");
  stubDatabricks({ HOST: workspace.host, CLIENT_ID, CLIENT_SECRET, SERVERLESS_COMPUTE_ID: "auto" });
  await using spark = await connect({ quiet: true });

  const opened = new Date("2001-02-03T04:05:06.789Z");
  const roads = spark.read.format("geojson_gbx").load(`dbfs:${volume}/roads.geojson`);
  await roads.withColumn("opened", F.lit(opened)).write.format("geoparquet_gbx").save(`${dbfs}/roads.parquet`);
  expect(await spark.read.parquet(`${dbfs}/roads.parquet`).select("opened").collect()).toEqual([{ opened }]);
  const saved = spark.read.format("geoparquet_gbx").load(`${dbfs}/roads.parquet`);
  await saved.write.vectorTiles(`${volume}/roads.pmtiles`, { maxZoom: 8 });
  await expectRoad(join(folder, "roads.pmtiles"));

  const refused = workspace.calls.filter(({ refusal }) => refusal).map(({ refusal }) => refusal?.[1]);
  expect(refused).toEqual([expect.stringContaining("outputTimestampType is not available")]);
  await expect(roads.cache()).rejects.toThrow("NOT_SUPPORTED_WITH_SERVERLESS");
  await expect(roads.write.vectorTiles("roads.pmtiles")).rejects.toThrow("on Databricks a relative path");
});

it("a long query goes on through tokens that expire or are revoked, and no object shows one", async () => {
  const { workspace, folder, volume } = await workspaceWithRoads();
  stubDatabricks({ HOST: workspace.host, CLIENT_ID, CLIENT_SECRET, CLUSTER_ID });
  await using spark = await connect();
  const numbers = await spark.sql("SELECT id FROM range(0, 3, 1, 3)");
  const expected = [{ id: 0n }, { id: 1n }, { id: 2n }];
  const refusedStreams = () => workspace.calls.filter(({ method, refusal }) => method === "ReattachExecute" && refusal);

  onTestFinished(() => void vi.useRealTimers());
  workspace.afterEachResponse = () => vi.setSystemTime(Date.now() + (TOKEN_SECONDS - 39) * 1000);
  expect(await numbers.collect()).toEqual(expected);
  expect(workspace.issued.length).toBeGreaterThan(3);
  expect(refusedStreams()).toEqual([]);
  vi.useRealTimers();

  workspace.afterEachResponse = () => workspace.revokeTokens();
  expect(await numbers.collect()).toEqual(expected);
  expect(refusedStreams().length).toBeGreaterThan(2);

  workspace.afterEachResponse = undefined;
  workspace.revokeTokens();
  await numbers.coalesce(1).write.mode("append").json(`dbfs:${volume}/once`);
  expect(readdirSync(join(folder, "once")).filter((name) => name.startsWith("part-"))).toHaveLength(1);

  const error = await spark.sql`SELECT raise_error(${`Bad ${workspace.issued[0]}`})`
    .collect()
    .catch((thrown) => thrown);
  expect(error).toMatchObject({ message: expect.stringContaining("Bad ***") });
  expect(Object.values(error.messageParameters)).toContain("Bad ***");
  const objects = [error, spark, numbers, numbers.write, numbers.toLayer(), spark.read];
  const seen = inspect(objects, { depth: null, showHidden: true, getters: true }) + JSON.stringify(objects);
  for (const secret of [CLIENT_SECRET, ...workspace.issued]) expect(seen).not.toContain(secret);
});

it("the command takes a profile, and NODE_EXTRA_CA_CERTS serves for the token and for gRPC", async () => {
  const { workspace, folder } = await workspaceWithRoads();
  const lines = [`host = ${workspace.host}/?o=1`, `client_id = ${CLIENT_ID}`, `client_secret = ${CLIENT_SECRET}`];
  writeFileSync(join(folder, "profiles"), ["[prod]", ...lines, `cluster_id = ${CLUSTER_ID}`].join("\r\n"));
  stubDatabricks({ CONFIG_FILE: join(folder, "profiles") });
  vi.stubEnv("GRPC_DEFAULT_SSL_ROOTS_FILE_PATH", undefined);
  vi.stubEnv("NODE_EXTRA_CA_CERTS", certificates.authority);
  const result = await runGbx(["sql", "SELECT 6 * 7 AS n", "--profile", "prod", "--format", "csv"]);
  expect(result).toMatchObject({ status: 0, stdout: "n\n42\n", stderr: "" });
  expect(workspace.issued).toHaveLength(1);
});

onEachTier("a raster's dbfs: path in a row is looked for under its mount", async (spark) => {
  const open = (path: string) => spark.sql`SELECT gbx_rst_fromfile(${path})`.collect();
  await expect(open("dbfs:/Volumes/gbx-absent/a.tif")).rejects.toThrow(" /Volumes/gbx-absent/a.tif: no such file");
  await expect(open("DBFS:///gbx-absent/a.tif")).rejects.toThrow(" /dbfs/gbx-absent/a.tif: no such file");
});

/** Inside a job the SDK gets these from the runtime. */
const sdkFor = (host: string): string => `
class Config:
    host = "${host}"
    auth_type = "runtime"

    def authenticate(self):
        return {"Authorization": "Bearer ${PERSONAL_TOKEN}"}
`;

/** `onOutput` is given the process and each piece that it prints. */
function run(program: string, args: readonly string[], onOutput?: (child: ChildProcess, text: string) => void) {
  return new Promise<{ code: unknown; output: string }>((resolve) => {
    const child = execFile(program, args, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? error?.signal ?? 0, output: stdout + stderr }),
    );
    child.stdout?.on("data", (text) => onOutput?.(child, text));
  });
}

/** The example's task as a command, with its files where they are here. */
async function taskIn(workspace: Workspace, volume: string): Promise<[string, string[]]> {
  const modules = scratchFolder();
  putFiles(modules, { "databricks/__init__.py": "", "databricks/sdk/core.py": sdkFor(workspace.host) });
  vi.stubEnv("PYTHONPATH", modules);
  vi.stubEnv("SPARK_REMOTE", "unix:///for/python/only");
  vi.stubEnv("npm_config_offline", "true");
  const { python_file, parameters } = JSON.parse(readFileSync(join(JOB, "job.json"), "utf8")).tasks[0]
    .spark_python_task;
  const here = (word: string): string =>
    word.endsWith(".tgz")
      ? packagePath()
      : word.replace("/Workspace/Shared/gbx", JOB).replace("/Volumes/main/maps/files", volume);
  return [(await findPython()).program, [python_file, ...parameters].map(here)];
}

it("the example's task makes its map on a cluster, on the heavyweight tier, with plain logs", async () => {
  const { workspace, folder, volume } = await workspaceWithRoads();
  const [python, [launcher, ...words]] = await taskIn(workspace, volume);
  const { code, output } = await run(python, [launcher, "--cluster-id", CLUSTER_ID, ...words, "--tier", "heavyweight"]);
  expect(output).toMatch(/^\S+Z Making \/Volumes\/.*^\{.*"maxZoom":8.*^\S+Z Done\n$/ms);
  expect(output).toMatch(/^[ -~\n]*$/);
  expect(output).not.toContain(PERSONAL_TOKEN);
  expect(code).toBe(0);
  await expectRoad(join(folder, "roads.pmtiles"));
});

it("the launcher passes a cancellation to the job, and the job's exit code back", async () => {
  const workspace = await Workspace.start(certificates);
  workspace.nextRefusals.push(undefined, ...Array(1000).fill([status.UNAVAILABLE, "Busy"]));
  const { code, output } = await run(...(await taskIn(workspace, "/Volumes/a/b/c")), (child, text) => {
    if (text.includes("Making")) child.kill("SIGTERM");
  });
  expect(output).toMatch(/Z Cancelled\n$/);
  expect(code).toBe(143);
  expect(workspace.calls.find(({ method }) => method === "ReleaseSession")).toMatchObject({
    headers: { authorization: `Bearer ${PERSONAL_TOKEN}`, "x-databricks-session-id": expect.any(String) },
  });
});

it("the job's exit code tells bad arguments, a failure and an unreachable server apart", async () => {
  const workspace = await Workspace.start(certificates);
  stubDatabricks({
    HOST: workspace.host,
    TOKEN: "a-wrong-token",
    CLUSTER_ID,
    CONFIG_FILE: join(scratchFolder(), "absent"),
  });
  const job = (...args: string[]) => run(process.execPath, [join(JOB, "make-map.mjs"), "in", "out", ...args]);
  expect(await Promise.all([job("--max-zoom", "high"), job("--profile", "absent"), job()])).toEqual([
    { code: 2, output: expect.stringContaining("Usage:") },
    { code: 1, output: expect.stringContaining('Failed: There is no Databricks profile "absent"') },
    { code: 75, output: expect.stringContaining("refused the credentials") },
  ]);
});
