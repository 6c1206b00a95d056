import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { zxyToTileId } from "pmtiles";
import { expect, test } from "vitest";
import { planArchives, readSplit } from "../../../udf-runtime/pmtiles/read/archives.js";
import { Splitter } from "../../../udf-runtime/pmtiles/read/splitter.js";
import { sharding } from "../../../udf-runtime/pmtiles/sharding.js";
import { putFiles, temporaryFolder } from "../../support/folders.js";
import { compressedArchives, damagedArchives, nestedArchive } from "../../support/tiling/archive-cases.js";
import { rawArchive, rawDirectory } from "../../support/tiling/raw-archive.js";

function saved(...archives: Buffer[]): string {
  const folder = temporaryFolder();
  for (const [number, bytes] of archives.entries()) writeFileSync(join(folder, `${number}.pmtiles`), bytes);
  return folder;
}

const planOf = (path: string, tilesPerPartition = 1000, forced = false) =>
  planArchives({ paths: [path], tilesPerPartition, rasterEndings: forced ? [] : [".tif"] });

/** Each split's tiles, as their ids and text. */
async function splitsOf(path: string, tilesPerPartition?: number): Promise<string[][]> {
  const plan = { ...(await planOf(path, tilesPerPartition)), payloads: true };
  const splits = plan.splits.map((): string[] => []);
  for (const [split, tiles] of splits.entries())
    await readSplit(plan, split, (id, bytes) => tiles.push(`${id}${bytes}`));
  return splits;
}

test.each([1, 2, 3, 4, 5, 6, 7])("splits of %i tiles cut through runs, leaves and archives", async (size) => {
  const tiles = ["0a", "1b", "2b", "3b", "4cd", "5a"];
  const splits = await splitsOf(saved(nestedArchive(), rawArchive({ root: rawDirectory() }), nestedArchive()), size);
  expect(splits.flat()).toEqual([...tiles, ...tiles]);
  expect(splits.map(({ length }) => length)).toEqual(splits.map((_, split) => Math.min(size, 12 - split * size)));
});

test.each(Object.entries(compressedArchives))("reads a directory compressed with %s", async (_, bytes) => {
  expect(await splitsOf(saved(bytes))).toEqual([Array.from({ length: 100 }, (_, id) => `${id}${"ab"[id % 2]}`)]);
});

test("ids past 2^53 are exact", async () => {
  const last = (4n ** 32n - 1n) / 3n - 1n;
  const archive = rawArchive({ root: rawDirectory([2n ** 53n + 1n, 1, 0, 1], [last - 1n, 2, 1, 1]) });
  expect(await splitsOf(saved(archive), 2)).toEqual([["9007199254740993a", `${last - 1n}b`], [`${last}b`]]);
});

test("billions of tiles give no more than 10,000 splits, of equal size", () => {
  const splitter = new Splitter(1);
  splitter.add(0, 0n, 2 ** 32);
  expect(splitter.starts).toEqual(Array.from({ length: 8192 }, (_, split) => [0, String(split * 2 ** 19)]));
});

test.each(damagedArchives)("refuses %s", async (_, bytes, cause) => {
  const folder = saved(bytes);
  await expect(planOf(folder)).rejects.toThrow(`${folder}/0.pmtiles: ${cause}`);
});

test("refuses a file that has changed since it was listed", async () => {
  const path = join(saved(nestedArchive()), "0.pmtiles");
  const plan = await planOf(path);
  appendFileSync(path, "more");
  await expect(readSplit({ ...plan, payloads: true }, 0, () => {})).rejects.toThrow("the file changed");
});

test("a raster's name is set apart, unless it is said to be an archive", async () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, "a.TIF"), nestedArchive());
  expect(await planOf(folder)).toEqual({ archives: [], splits: [], ofRasters: [folder] });
  expect((await planOf(join(folder, "a.TIF"), 6, true)).splits).toEqual([[0, "0"]]);
});

test("a folder's hidden and other files are passed over", async () => {
  const folder = saved(nestedArchive());
  putFiles(folder, { ".gbx_scratch/a/1.pmtiles": "half written", "catalog.json": "{}", "source.tif": "" });
  expect((await planOf(folder)).archives.map(({ path }) => path)).toEqual([join(folder, "0.pmtiles")]);
});

test("a tile's shard is its ancestor by x and y", () => {
  const shardOf = sharding({ shardZoom: 2, split: [[2, 3, 1]] });
  const id = (z: number, x: number, y: number): bigint => BigInt(zxyToTileId(z, x, y));
  for (let x = 0; x < 32; x++) {
    for (let y = 0; y < 32; y++) {
      const isSplit = x >> 3 === 3 && y >> 3 === 1;
      expect(shardOf(id(5, x, y))).toBe(isSplit ? id(3, x >> 2, y >> 2) : id(2, x >> 3, y >> 3));
    }
  }
  expect([id(1, 1, 0), id(2, 3, 1)].map(shardOf)).toEqual([-1n, id(2, 3, 1)]);
});
