import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { OutputExistsError } from "../../client/index.js";
import { openArchive } from "../support/archive.js";
import { feature, isBefore, onEachTier, scratchFolder, sessionOn, TIERS, writeGeoJson } from "../support/spark.js";
import { decodeArchive } from "../support/tiles.js";
import { expectEveryPoint, LARGE_MAP, wordyPoints } from "../support/tiling/large-map.js";

const newPath = (): string => join(scratchFolder(), "map.pmtiles");

const SCATTER = `SELECT id, concat('POINT (', pmod(hash(id), 9000) / 100, ' ', pmod(hash(id, 1), 6000) / 100, ')') AS geom FROM range(20000)`;

onEachTier("the archive's bytes do not depend on the partitions, thinned or not", async (spark) => {
  const written = async (partitions: number) => {
    const path = newPath();
    const summary = await spark
      .sql(SCATTER)
      .repartition(partitions)
      .write.vectorTiles(path, { maxZoom: 4, maxTileBytes: 50_000 });
    return { losses: summary?.losses, bytes: readFileSync(path), path };
  };
  const [one, five] = [await written(1), await written(5)];
  expect(five.bytes.equals(one.bytes)).toBe(true);
  expect(five.losses).toEqual(one.losses);
  const top = (await decodeArchive(one.path)).get("0/0/0") ?? [];
  expect(one.losses?.[0]).toMatchObject({ zoom: 0, thinnedTiles: 1, droppedFeatures: 20_000 - top.length });
});

describe("features are drawn", () => {
  const order = async (path: string) => (await decodeArchive(path)).get("0/0/0")?.map(({ properties }) => properties.n);

  onEachTier("in the order of file and record", async (spark) => {
    const folder = scratchFolder();
    const features = Array.from({ length: 6000 }, (_, n) => feature("Point", [(n * 37) % 170, (n * 11) % 80], { n }));
    writeGeoJson(join(folder, "a.geojson"), features.slice(0, 4000));
    writeGeoJson(join(folder, "b.geojson"), features.slice(4000));
    const path = newPath();
    await spark.read.format("geojson_gbx").load(folder).filter("n % 2 = 0").write.vectorTiles(path, { maxZoom: 0 });
    expect(await order(path)).toEqual(Array.from({ length: 3000 }, (_, i) => 2 * i));
  });

  onEachTier("in the order of orderBy, as Spark would sort them", async (spark) => {
    const frame =
      spark.sql(`SELECT *, 'POINT (1 1)' AS geom FROM VALUES (0, 'b', -1.5D, 5L, TIMESTAMP'2020-01-01 00:00:00.5'), (1, 'a', double('NaN'), -5L, TIMESTAMP'2020-01-01 00:00:00'),
      (2, NULL, -2D, 0L, TIMESTAMP'1960-01-01 00:00:00'), (3, 'ab', NULL, 9007199254740993L, NULL), (4, 'a', 0.5D, 9007199254740992L, TIMESTAMP'2020-01-01 00:00:01') AS t(n, text, real, whole, at)`);
    for (const orderBy of [
      (c) => [c.text.desc(), c.real],
      (c) => c.real,
      (c) => c.whole.desc(),
      (c) => c.at,
      (c) => [c.text.desc_nulls_first(), c.real.asc_nulls_last()],
      (c) => c.real.asc_nulls_last(),
    ]) {
      const path = newPath();
      await frame.write.vectorTiles(path, { maxZoom: 0, orderBy });
      expect(await order(path)).toEqual((await frame.orderBy(orderBy).collect()).map(({ n }) => n));
    }
  });
});

onEachTier("one point gets a maximum zoom, bounds with area and the given metadata", async (spark) => {
  const path = newPath();
  const wkb = "X'010100000000000000000039400000000000003140'";
  await spark
    .sql(`SELECT ${isBefore(spark, "4.2") ? `${wkb} AS geom` : `st_geomfromwkb(${wkb}) AS place`}`)
    .write.vectorTiles(path, { metadata: { attribution: "<b>me</b>" } });
  const { header, metadata } = await openArchive(path);
  expect(header).toMatchObject({ maxZoom: 14, numAddressedTiles: expect.any(Number), centerLon: 25, centerLat: 17 });
  expect([header.minLon < 25, header.maxLon > 25, header.minLat < 17, header.maxLat > 17]).toEqual([
    true,
    true,
    true,
    true,
  ]);
  expect(metadata).toMatchObject({ attribution: "<b>me</b>", vector_layers: [{ id: "map" }] });
});

onEachTier("an existing archive is replaced only by a write that may, and that succeeds", async (spark) => {
  const path = newPath();
  writeFileSync(path, "old");
  const good = spark.sql("SELECT 'POINT (1 1)' AS geom");
  await expect(good.write.vectorTiles(path)).rejects.toThrow(OutputExistsError);
  await expect(good.write.vectorTiles(path, { mode: "append" })).rejects.toThrow("cannot be appended to");
  expect(await good.write.mode("ignore").vectorTiles(path)).toBeUndefined();
  const overwrite = { mode: "overwrite", maxZoom: 1 } as const;
  await expect(spark.sql("SELECT 'POINT (1' AS geom").write.vectorTiles(path, overwrite)).rejects.toThrow(
    /^Layer "map": /,
  );
  await expect(good.filter("false").write.vectorTiles(path, overwrite)).rejects.toThrow("no feature has a geometry");
  expect([readFileSync(path, "utf8"), readdirSync(join(path, ".."))]).toEqual(["old", ["map.pmtiles"]]);
  await good.write.vectorTiles(path, overwrite);
  expect((await openArchive(path)).header.maxZoom).toBe(1);
});

for (const [options, message] of [
  [{ maxzoom: 3 }, 'vectorTiles has no option "maxzoom". Did you mean "maxZoom"?'],
  [{ minZoom: 5, maxZoom: 4 }, "The minimum zoom, 5, is above the maximum zoom, 4."],
  [{ maxZoom: 25 }, "maxZoom must be a whole number from 0 to 24, not 25."],
  [{ include: ["nam"] }, 'has no column "nam". Did you mean "name"?'],
  [{ geometry: "n" }, 'column "n" is INT, but a geometry is WKB, WKT or a GEOMETRY.'],
  [{ id: "n" }, 'the id column holds "-1", but an id must be a whole number from 0 to 2^64 - 1.'],
  [{ id: "name" }, 'the id column holds "x"'],
] as const) {
  onEachTier(`${JSON.stringify(options)} is refused`, async (spark) => {
    const frame = spark.sql("SELECT 'POINT (1 1)' AS geom, -1 AS n, 'x' AS name");
    await expect(frame.write.vectorTiles(newPath(), { maxZoom: 0, ...options })).rejects.toThrow(message);
  });
}

it("a large map is whole, has the same tile bytes on both tiers, and leaves nothing beside it", async () => {
  const tileData: Buffer[] = [];
  for (const tier of TIERS) {
    const path = newPath();
    await wordyPoints(await sessionOn(tier)).write.vectorTiles(path, LARGE_MAP);
    await expectEveryPoint(path);
    expect(readdirSync(dirname(path))).toEqual(["map.pmtiles"]);
    const { tileDataOffset, tileDataLength = 0 } = (await openArchive(path)).header;
    tileData.push(readFileSync(path).subarray(tileDataOffset, tileDataOffset + tileDataLength));
  }
  expect(tileData[0].length).toBeGreaterThan(4 << 20);
  expect(tileData[0].equals(tileData[1])).toBe(true);
});
