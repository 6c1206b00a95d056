import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect } from "vitest";
import { F, gbx, OutputExistsError, type Session } from "../../client/index.js";
import { openArchive } from "../support/archive.js";
import { filesOf, putFiles } from "../support/folders.js";
import { describeWithSampleData, samplePath } from "../support/sample-data.js";
import { onEachTier, scratchFolder } from "../support/spark.js";
import { decodeArchive } from "../support/tiles.js";
import { compressedArchives, nestedArchive } from "../support/tiling/archive-cases.js";

/** Tiles whose bytes are their own address. */
function tilesAt(spark: Session, ...addresses: string[]) {
  const rows = addresses.map((address) => `(${address.replaceAll("/", ",")}, binary('${address}'))`);
  return spark.sql(`SELECT * FROM VALUES ${rows.join(", ")} AS tiles(z, x, y, bytes)`);
}

/** The decompressed bytes of each tile, as the `pmtiles` package reads them. */
async function tilesIn(path: string): Promise<Record<string, string>> {
  const tiles = [...(await openArchive(path)).tiles()];
  return Object.fromEntries(
    tiles.map(({ z, x, y, bytes }) => [`${z}/${x}/${y}`, Buffer.from(bytes).toString("latin1")]),
  );
}

const archivesIn = (folder: string): string[] => Object.keys(filesOf(folder)).filter((name) => /\.pmtiles$/.test(name));

/** For each archive, the text of its tiles. */
async function layoutOf(folder: string): Promise<Record<string, string[]>> {
  const layout: Record<string, string[]> = {};
  for (const name of archivesIn(folder)) layout[name] = Object.values(await tilesIn(join(folder, name))).sort();
  return layout;
}

const catalogIn = (tileset: string) => JSON.parse(readFileSync(join(tileset, "catalog.json"), "utf8"));

describeWithSampleData("real archives", () => {
  onEachTier("survive a read and a rewrite, tile for tile", async (spark) => {
    const folder = scratchFolder();
    const names = readdirSync(samplePath("tiles/pmtiles"));
    expect(names).toHaveLength(5);
    for (const name of names) {
      const [original, copy] = [samplePath(`tiles/pmtiles/${name}`), join(folder, name)];
      const tiles = spark.read.format("pmtiles_gbx").option("tilesPerPartition", 50).load(original);
      await tiles.write.format("pmtiles").save(copy);
      expect(await tilesIn(copy)).toEqual(await tilesIn(original));
    }
  });
});

describe("the archive reader", () => {
  onEachTier("expands runs and leaves in order, in partitions of the given size", async (spark) => {
    const path = join(scratchFolder(), "é #1 [x].pmtiles");
    writeFileSync(path, nestedArchive());
    const tiles = spark.read.format("pmtiles").options({ source: "archive", tilesPerPartition: 3 }).load(path);
    const rows = await tiles.selectExpr("concat_ws(' ', spark_partition_id(), z, x, y, string(bytes)) AS t").collect();
    const expected = ["0 0 0 0 a", "0 1 0 0 b", "0 1 0 1 b", "1 1 1 1 b", "1 1 1 0 cd", "1 2 0 0 a"];
    expect(rows.map(({ t }) => t)).toEqual(expected);
    expect(await tiles.count()).toBe(6);
  });

  onEachTier("reads a folder in SQL, whatever compresses each archive's directories", async (spark) => {
    const folder = scratchFolder();
    for (const [name, bytes] of Object.entries(compressedArchives))
      writeFileSync(join(folder, `${name}.pmtiles`), bytes);
    const query = `SELECT int(count(*)) AS n, int(count_if(bytes = X'61')) AS a FROM pmtiles.\`${folder}\``;
    expect(await spark.sql(query).collect()).toEqual([{ n: 400, a: 200 }]);
  });

  onEachTier("refuses a truncated archive, also as a raster", async (spark) => {
    const path = join(scratchFolder(), "short.pmtiles");
    writeFileSync(path, nestedArchive().subarray(0, 140));
    const reader = spark.read.format("pmtiles_gbx");
    await expect(reader.load(path).count()).rejects.toThrow(
      `${path}: the file ends at byte 140, before the end of its leaf directories. The archive is damaged`,
    );
    await expect(reader.option("source", "raster").load(path).count()).rejects.toThrow(`${path} `);
  });
});

describe("the sharded writer", () => {
  onEachTier("groups tiles at zoom 6, with an overview and a catalogue, exactly to zoom 31", async (spark) => {
    const root = join(scratchFolder(), "new/é #1 [x]");
    const deep = ["31/2147483646/0", "31/2147483647/0"];
    const tiles = tilesAt(spark, "0/0/0", "5/1/1", "6/32/31", "8/128/127", "7/0/0", ...deep);
    await tiles.repartition(3).write.format("pmtiles_gbx").option("metadata", '{"name":"é"}').save(root);

    const tileset = join(root, "tileset");
    expect(readdirSync(join(root, ".."))).toEqual(["é #1 [x]"]);
    expect(await tilesIn(join(tileset, "overview.pmtiles"))).toEqual({ "0/0/0": "0/0/0", "5/1/1": "5/1/1" });
    expect(Object.keys(await tilesIn(join(tileset, "6/32/31.pmtiles")))).toEqual(["6/32/31", "8/128/127"]);
    const { header, metadata } = await openArchive(join(tileset, "6/32/31.pmtiles"));
    expect([header.minZoom, header.maxZoom, header.maxLon, metadata.name]).toEqual([6, 8, 5.625, "é"]);

    const { type, features } = catalogIn(tileset);
    expect(type).toBe("FeatureCollection");
    expect(features.map(({ properties }: { properties: object }) => Object.values(properties))).toEqual([
      ["overview.pmtiles", 0, 5],
      ["6/0/0.pmtiles", 7, 7],
      ["6/32/31.pmtiles", 6, 8],
      ["6/63/0.pmtiles", 31, 31],
    ]);
    // atan(sinh(π / 32)) is 5.61598582°.
    expect(features[2].bbox).toEqual([0, 0, 5.625, 5.6159859]);
    expect(features[2].geometry.coordinates[0][2]).toEqual([5.625, 5.6159859]);

    const rows = await spark.read.format("pmtiles").load(root).selectExpr("concat_ws('/', z, x, y) AS t").collect();
    expect(rows.map(({ t }) => t).sort()).toEqual(["0/0/0", ...deep, "5/1/1", "6/32/31", "7/0/0", "8/128/127"]);
  });

  onEachTier("splits crowded shards by their distinct tiles, but not past zoom 14", async (spark) => {
    const folder = scratchFolder();
    const crowded = ["12/0/0", "13/1/1", "15/0/0", "15/0/1", "15/1/1"];
    await tilesAt(spark, ...crowded, "13/2/0", "13/2/0", "14/4/0")
      .write.format("pmtiles_gbx")
      .options({ shardZoom: 12, targetTilesPerShard: 2, catalog: "tilejson", tileType: "png", fileName: "map" })
      .save(folder);
    const tileset = join(folder, "map/tileset");
    expect(await layoutOf(tileset)).toEqual({
      "12/0/0.pmtiles": ["12/0/0"],
      "12/1/0.pmtiles": ["13/2/0", "14/4/0"],
      "13/1/1.pmtiles": ["13/1/1"],
      "14/0/0.pmtiles": ["15/0/0", "15/0/1", "15/1/1"],
    });
    const catalog = catalogIn(tileset);
    expect(catalog).toMatchObject({ tilejson: "3.0.0", minzoom: 12, maxzoom: 15, shards: { length: 4 } });
    expect(catalog.shards[3]).toMatchObject({ pmtiles: "14/0/0.pmtiles", minzoom: 15, maxzoom: 15 });
    expect([catalog.bounds[0], catalog.bounds[2]]).toEqual([-180, expect.closeTo(-180 + (3 * 360) / 2 ** 13, 6)]);
  });

  onEachTier("merges repeated tiles and lists each shard's own layers, however they are partitioned", async (spark) => {
    const folder = scratchFolder();
    const tiles = spark
      .sql(
        "SELECT * FROM VALUES ('POINT (10 10)', 'east'), ('POINT (11 11)', 'east'), ('POINT (-9 9)', 'west') t(g, l)",
      )
      .lateral((c) => gbx.st_asmvt_pyramid(c.g, F.struct(c.g), 1, 1, c.l))
      .selectExpr("z", "x", "y", "mvt_bytes AS bytes");
    for (const parts of [1, 3]) {
      const writer = tiles.repartition(parts).write.format("pmtiles_gbx");
      await writer.options({ shardZoom: 1, catalog: "none" }).save(join(folder, `${parts}`));
    }
    const files = filesOf(join(folder, "1/tileset"));
    expect(Object.keys(files)).toEqual(["1/0/0.pmtiles", "1/1/0.pmtiles"]);
    expect(filesOf(join(folder, "3/tileset"))).toEqual(files);
    const east = join(folder, "1/tileset/1/1/0.pmtiles");
    expect((await decodeArchive(east)).get("1/1/0")).toHaveLength(2);
    const layers = [{ id: "east", minzoom: 1, maxzoom: 1, fields: { g: "String" } }];
    expect((await openArchive(east)).metadata.vector_layers).toEqual(layers);
  });

  onEachTier("takes a second save to the same path to mean the earlier output, in every mode", async (spark) => {
    const root = join(scratchFolder(), "map");
    const tileset = join(root, "tileset");
    const writer = (...addresses: string[]) => tilesAt(spark, ...addresses).write.format("pmtiles_gbx");
    await writer("0/0/0", "6/1/1").option("metadata", '{"attribution":"us"}').save(root);
    putFiles(tileset, { "index.html": "mine" });
    const before = filesOf(root);

    await expect(writer("6/2/2").save(root)).rejects.toThrow(OutputExistsError);
    await writer("6/2/2").mode("ignore").save(root);
    await expect(writer("6/2/2", "6/64/0").mode("overwrite").save(root)).rejects.toThrow("pmtiles_gbx: x is 64, but");
    expect(filesOf(root)).toEqual(before);

    await writer("7/2/2").mode("append").save(root);
    expect(await layoutOf(tileset)).toEqual({ "6/1/1.pmtiles": ["6/1/1", "7/2/2"], "overview.pmtiles": ["0/0/0"] });
    expect((await openArchive(join(tileset, "6/1/1.pmtiles"))).metadata.attribution).toBe("us");

    await writer("6/2/2").option("catalog", "none").mode("overwrite").save(root);
    const left = readdirSync(root, { recursive: true }).sort();
    expect(left).toEqual(["", "/6", "/6/2", "/6/2/2.pmtiles", "/index.html"].map((name) => `tileset${name}`));
  });

  onEachTier("leaves nothing when a task fails, or when there are no rows", async (spark) => {
    const folder = scratchFolder();
    const mixed = spark.sql("SELECT 7 AS z, id AS x, 0 AS y, IF(id = 3, X'1f8b00', X'01') AS bytes FROM range(4)");
    await expect(mixed.write.format("pmtiles_gbx").save(join(folder, "map"))).rejects.toThrow("is gzipped, but");
    const none = mixed.limit(0).write.format("pmtiles_gbx");
    await none.save(join(folder, "map"));
    await none.option("shardZoom", 0).save(join(folder, "map"));
    await expect(none.save("nfs://host/map")).rejects.toThrow("nfs: addresses are not supported");
    expect(readdirSync(folder)).toEqual([]);
  });

  onEachTier("removes its scratch when it is cancelled", async (spark) => {
    const folder = scratchFolder();
    const cancel = new AbortController();
    const many = spark.sql("SELECT 9 AS z, id % 512 AS x, id DIV 512 AS y, X'01' AS bytes FROM range(20000)");
    const writer = many.write.format("pmtiles_gbx").option("shardZoom", 9);
    const saving = writer.save(join(folder, "map"), { signal: cancel.signal });
    await expect.poll(() => existsSync(join(folder, ".gbx_scratch")), { timeout: 60_000, interval: 5 }).toBe(true);
    cancel.abort(new Error("enough"));
    await expect(saving).rejects.toThrow("enough");
    expect(existsSync(join(folder, "map"))).toBe(false);
    expect(readdirSync(folder)).toEqual([]);
  });

  onEachTier("writes one archive for shardZoom 0", async (spark) => {
    const folder = scratchFolder();
    const writer = tilesAt(spark, "0/0/0", "9/1/1").write.format("pmtiles_gbx");
    await writer.options({ shardZoom: 0, tileType: "jpg" }).save(join(folder, "one"));
    expect(await layoutOf(folder)).toEqual({ "one.pmtiles": ["0/0/0", "9/1/1"] });
    expect((await openArchive(join(folder, "one.pmtiles"))).header.tileType).toBe(3);
  });
});
