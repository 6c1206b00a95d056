/** Each fault strikes while `held-steps.c` holds a process in the middle of a write. */

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { ConnectionError, type Session, type TierName } from "../../client/index.js";
import { bareCluster, onEachClusterTier } from "../support/cluster/bare-cluster.js";
import { heldFolder } from "../support/cluster/held-steps.js";
import { type Files, filesOf } from "../support/folders.js";
import { descendantsOf, isRunning } from "../support/processes.js";
import { feature, GBX, scratchFolder, sessionOn, TIERS, writeGeoJson } from "../support/spark.js";
import { decodeArchive } from "../support/tiles.js";
import { LARGE_MAP, wordyPoints } from "../support/tiling/large-map.js";
import { expectedOf, numbersIn, WRITERS } from "../support/writers.js";

const SOON = { timeout: 90_000, interval: 100 };
const SCRATCH = ".gbx_scratch";

/** A task has begun a file of its own. For a map that is the archive, after both shuffles. */
const WRITING = `write */${SCRATCH}/*/[0-9a-f]*`;
/** The old files have been set aside, and some of the new ones are in place. */
const COMMITTING = "move */held/a.shp";

const OLD_MAP = { "a.pmtiles": "old" };
const OLD_SHAPEFILE = { "a.shp": "old", "a.shx": "old", "a.dbf": "old" };

const points = (spark: Session) =>
  spark.sql("SELECT id, concat('POINT (', id % 170, ' ', id % 71, ')') AS g, 4326 AS g_srid FROM range(0, 500, 1, 2)");

type Write = (spark: Session, folder: string, signal?: AbortSignal) => Promise<unknown>;

const map: Write = (spark, folder) =>
  points(spark).write.vectorTiles(join(folder, "a.pmtiles"), { maxZoom: 5, mode: "overwrite" });

const largeMap: Write = (spark, folder) => wordyPoints(spark).write.vectorTiles(join(folder, "a.pmtiles"), LARGE_MAP);

const shapefile: Write = (spark, folder, signal) =>
  points(spark).write.format("shapefile_gbx").mode("overwrite").save(join(folder, "a.shp"), { signal });

/** A DBF's header has the date. */
const undated = (files: Files): Files => (files["a.dbf"] ? { ...files, "a.dbf": files["a.dbf"].slice(4) } : files);

const outputIn = (folder: string): Files =>
  Object.fromEntries(Object.entries(filesOf(folder)).filter(([name]) => !name.startsWith(SCRATCH)));

/** Starts a write, and waits until it is held. `outcome` is its error, if it fails. */
async function held(tier: TierName, write: Write, step: string, old: Files, signal?: AbortSignal) {
  const { folder, reached, release } = heldFolder(step, old);
  const outcome = write(await (await bareCluster()).session(tier), folder, signal).then(
    () => undefined,
    (error) => error,
  );
  return { folder, release, outcome, pid: await reached() };
}

async function undisturbed(tier: TierName, write: Write): Promise<Files> {
  const folder = scratchFolder();
  await write(await (await bareCluster()).session(tier), folder);
  return undated(filesOf(folder));
}

/** Only the cluster's own processes are ever killed. */
async function kill(pid: number, mark: string): Promise<void> {
  const all = descendantsOf((await bareCluster()).pid);
  let found = all.find((each) => each.pid === pid);
  while (found && !found.command.includes(mark)) found = all.find((each) => each.pid === found?.parent);
  if (!found) throw new Error(`${pid} is not under a ${mark}.`);
  process.kill(found.pid, "SIGKILL");
}

/** Two minutes without a heartbeat pass at once, and then another write goes to the same folder. */
async function expectReclaimed(spark: Session, folder: string): Promise<void> {
  const scratch = join(folder, SCRATCH);
  const past = new Date(Date.now() - 150_000);
  // A cancelled task may beat once more before it stops.
  await vi.waitFor(async () => {
    const names = existsSync(scratch) ? readdirSync(scratch, { recursive: true, encoding: "utf8" }) : [];
    for (const name of names) utimesSync(join(scratch, name), past, past);
    await WRITERS.geojson(spark, folder, { n: 1, mode: "overwrite" });
    expect(readdirSync(folder, { recursive: true })).not.toContain(SCRATCH);
  }, SOON);
}

it.each([
  ["writes an archive", map, WRITING, OLD_MAP],
  ["writes a part of a large archive", largeMap, WRITING, OLD_MAP],
  ["commits a large archive", largeMap, "move */held/a.pmtiles", OLD_MAP],
  ["commits a set of files", shapefile, COMMITTING, OLD_SHAPEFILE],
])("a sidecar that is killed as it %s changes nothing in the output", async (_, write, step, old) => {
  const { pid, folder, outcome } = await held("lightweight", write, step, old);
  await kill(pid, "gbx-sidecar");
  expect(await outcome).toBeUndefined();
  expect(undated(filesOf(folder))).toEqual(await undisturbed("lightweight", write));
});

onEachClusterTier("a write whose connection drops is reattached, and runs once", async (spark, tier) => {
  const { proxy } = await bareCluster();
  const append: Write = (_, folder) => WRITERS.lines(spark, folder, { n: 1, mode: "append" });
  const { folder, release, outcome } = await held(tier, append, "move */held/lines*", {});
  const before = proxy.cuts;
  proxy.cut();
  release();
  expect([await outcome, proxy.cuts]).toEqual([undefined, before + 1]);
  expect(await numbersIn(folder)).toEqual(expectedOf(["lines"], 1));
});

onEachClusterTier("a cancelled write leaves the old output, and nothing else", async (spark, tier) => {
  const controller = new AbortController();
  const { pid, folder, release, outcome } = await held(tier, shapefile, WRITING, OLD_SHAPEFILE, controller.signal);
  controller.abort(new Error("Enough."));
  expect(await outcome).toBe(controller.signal.reason);
  if (tier === "lightweight") await expect.poll(() => isRunning(pid), SOON).toBe(false);
  release();
  expect(outputIn(folder)).toEqual(OLD_SHAPEFILE);
  await expectReclaimed(spark, folder);
});

onEachClusterTier("a killed client leaves the old output until the new one is complete", async (_, tier) => {
  const { folder, reached, release } = heldFolder(WRITING, OLD_MAP);
  const input = writeGeoJson(join(scratchFolder(), "dot.geojson"), [feature("Point", [1, 1])]);
  const output = join(folder, "a.pmtiles");
  const env = { ...process.env, SPARK_REMOTE: (await bareCluster()).remoteOfSession(tier) };
  const args = ["tiles", input, "-o", output, "--max-zoom", "1", "--force", "--tier", tier];
  const client = spawn(process.execPath, [GBX, ...args], { env, stdio: "ignore" });
  onTestFinished(() => void client.kill("SIGKILL"));
  await reached();
  client.kill("SIGKILL");
  await once(client, "close");
  expect(outputIn(folder)).toEqual(OLD_MAP);
  release();
  await expect.poll(() => readdirSync(folder), SOON).toEqual(["a.pmtiles"]);
  expect([...(await decodeArchive(output)).keys()]).toEqual(expect.arrayContaining(["0/0/0", "1/1/0"]));
});

it("executors that are killed, with their shuffle files, change nothing in either tier's output", async () => {
  const expected = [await undisturbed("lightweight", map), await undisturbed("heavyweight", shapefile)];
  const writes = [
    await held("lightweight", map, WRITING, OLD_MAP),
    await held("heavyweight", shapefile, COMMITTING, OLD_SHAPEFILE),
  ];
  for (const { pid } of writes) await kill(pid, "CoarseGrainedExecutorBackend");
  expect(await Promise.all(writes.map(({ outcome }) => outcome))).toEqual([undefined, undefined]);
  expect(writes.map(({ folder }) => undated(filesOf(folder)))).toEqual(expected);
});

it("a killed server leaves the old outputs and no process, and a later write reclaims the scratch", async () => {
  const writes = [];
  for (const tier of TIERS) writes.push({ tier, ...(await held(tier, map, WRITING, OLD_MAP)) });
  const { pid } = await bareCluster();
  const processes = descendantsOf(pid);
  process.kill(pid, "SIGKILL");
  await expect.poll(() => processes.filter((each) => isRunning(each.pid)), SOON).toEqual([]);
  for (const { tier, folder, outcome } of writes) {
    expect(await outcome).toBeInstanceOf(ConnectionError);
    expect(outputIn(folder)).toEqual(OLD_MAP);
    expect(readdirSync(join(folder, SCRATCH))).toHaveLength(1);
    await expectReclaimed(await sessionOn(tier), folder);
  }
});
