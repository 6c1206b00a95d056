/** Writes to folders that `faulty-disks.c` makes misbehave for the cluster, but not for this process. */

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { bareCluster, onEachClusterTier } from "../support/cluster/bare-cluster.js";
import { filesOf, putFiles } from "../support/folders.js";
import { scratchFolder, TIERS } from "../support/spark.js";
import { LARGE_MAP, wordyPoints } from "../support/tiling/large-map.js";
import { expectedOf, numbersIn, WRITERS, type WriterName, writeEach } from "../support/writers.js";

const OLD = { "a.pmtiles": "old", "a.shp": "old", "a.dbf": "old", "a.csv": "old" };

function folderThat(behaves: string): string {
  const folder = join(scratchFolder(), behaves);
  putFiles(folder, OLD);
  return folder;
}

onEachClusterTier("a file system that cannot rename or seek gets the same output", async (spark) => {
  const folder = folderThat("sequential");
  putFiles(folder, { "a.gdb/a000000ff.gdbtable": "old", "shards/tileset/6/9/9.pmtiles": "old" });
  const names: WriterName[] = ["archive", "shards", "shapefile", "geodatabase", "csv"];
  await writeEach(names, spark, folder, { n: 1, mode: "overwrite" });
  expect(await numbersIn(folder)).toEqual(expectedOf(names, 1));
  expect(readdirSync(folder)).not.toContain(".gbx_scratch");
});

onEachClusterTier("a disk that fills or is read-only is named, and the old output is whole", async (spark) => {
  const cases = [
    // GDAL's driver for CSV gives no reason for a failed write. There is room for the parts, but not for the file.
    ["holds-40000", "csv", "a.csv: the disk is full."],
    // The archive fits in the scratch, but its copy does not, by when the old one has been set aside.
    ["holds-20000/sequential", "archive", "a.pmtiles: the disk is full."],
    ["read-only", "shapefile", "a.shp: the file system is read-only."],
  ] as const;
  const refuse = async ([behaves, name, words]: (typeof cases)[number]): Promise<void> => {
    const folder = folderThat(behaves);
    const writing = WRITERS[name](spark, folder, { n: 1, rows: 1000, mode: "overwrite" });
    await expect(writing).rejects.toThrow(`Cannot write ${folder}/${words}`);
    expect(filesOf(folder)).toEqual(OLD);
  };
  await Promise.all(cases.map(refuse));
});

onEachClusterTier("a disk that fills while tasks leave their tiles in parts is named too", async (spark) => {
  const folder = folderThat("holds-200000");
  const writing = wordyPoints(spark).write.vectorTiles(join(folder, "a.pmtiles"), LARGE_MAP);
  await expect(writing).rejects.toThrow(`Cannot write ${folder}/a.pmtiles: the disk is full.`);
  expect(filesOf(folder)).toEqual(OLD);
});

it("writes to one target from both tiers leave the files of one", async () => {
  const sessions = await Promise.all(TIERS.map((await bareCluster()).session));
  const folder = scratchFolder();
  const names: WriterName[] = ["shards", "lines"];
  await writeEach(names, sessions[1], folder, { n: 0 });
  await Promise.all(sessions.map((spark, tier) => writeEach(names, spark, folder, { n: tier + 1, mode: "overwrite" })));
  const found = await numbersIn(folder);
  const eachWhole = [1, 2].flatMap((a) =>
    [1, 2].map((b) => ({ ...expectedOf(["shards"], a), ...expectedOf(["lines"], b) })),
  );
  expect(eachWhole).toContainEqual(found);
  expect(readdirSync(join(folder, "lines"))).toHaveLength(2);
});
