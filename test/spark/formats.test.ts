import { mkdirSync, readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { bytesToHeader } from "pmtiles";
import { describe, expect } from "vitest";
import { F, t } from "../../client/index.js";
import { openArchive } from "../support/archive.js";
import { feature, onEachTier, scratchFolder, writeGeoJson } from "../support/spark.js";
import { decode } from "../support/tiles.js";
import { WGS84_PRJ, writeShapefile } from "../support/vector/shapefile.js";

const points = (count: number) => Array.from({ length: count }, (_, n) => feature("Point", [n % 180, 1], { n }));

describe("readers", () => {
  onEachTier("give a Shapefile's columns and values, from a path with odd characters", async (spark) => {
    const shp = writeShapefile(join(scratchFolder(), "é [1] #2 %20 'x' `y`!"), {
      features: [
        feature("Point", [1, 2], ["ü", 123456789012345678n, 0.5, true, "20200229"]),
        { geometry: null, properties: [] },
      ],
      fields: [
        { name: "a.b", type: "C" },
        { name: "BIG", type: "N", width: 18 },
        { name: "REAL", type: "F", decimals: 2 },
        { name: "OK", type: "L" },
        { name: "DAY", type: "D" },
      ],
      prj: WGS84_PRJ,
      cpg: "1252",
      encoding: "win1252",
    });
    const crs = { geom_0_srid: "4326", geom_0_srid_proj: expect.stringContaining("+proj=longlat") };
    const frame = spark.read.format("SHAPEFILE_OGR").option("ASWKB", false).load(shp);
    expect(await frame.collect()).toEqual([
      {
        "a.b": "ü",
        BIG: 123456789012345678n,
        REAL: 0.5,
        OK: true,
        DAY: new Date("2020-02-29"),
        geom_0: "POINT (1 2)",
        ...crs,
      },
      { "a.b": null, BIG: null, REAL: null, OK: null, DAY: null, geom_0: null, ...crs },
    ]);
    expect(await frame.select("a.b").limit(1).collect()).toEqual([{ "a.b": "ü" }]);
    expect(
      await spark
        .sql(`SELECT hex(geom_0) AS wkb FROM shapefile_gbx.\`${shp.replaceAll("`", "``")}\` WHERE OK`)
        .collect(),
    ).toEqual([{ wkb: "0101000000000000000000F03F0000000000000040" }]);
  });

  onEachTier("merge the columns of GeoJSON files, by folder or by pattern", async (spark) => {
    const folder = scratchFolder();
    writeGeoJson(join(folder, "a.geojson"), [
      feature("Point", [1, 2], { n: 1, at: "2020-01-01T01:00:00+01:00", tags: ["x"] }),
    ]);
    writeGeoJson(join(folder, "b.geojson"), [feature("Point", [1, 2], { extra: { k: 1 }, n: 2.5 })]);
    for (const path of [folder, join(folder, "*.geojson")]) {
      expect(
        await spark.read.format("geojson_gbx").load(path).drop("geom_0", "geom_0_srid", "geom_0_srid_proj").collect(),
      ).toEqual([
        { n: 1, at: new Date("2020-01-01T00:00:00Z"), tags: ["x"], extra: null },
        { n: 2.5, at: null, tags: null, extra: '{"k":1}' },
      ]);
    }
  });

  onEachTier("split one file across tasks, and keep its order", async (spark) => {
    const folder = scratchFolder();
    const features = points(30_000);
    writeFileSync(join(folder, "p.geojsonl"), features.map((one) => JSON.stringify(one)).join("\n"));
    for (const [format, path] of [
      ["geojson_gbx", writeGeoJson(join(folder, "p.geojson"), features)],
      ["geojsonl_gbx", join(folder, "p.geojsonl")],
      ["shapefile_gbx", writeShapefile(join(folder, "p"), { features, fields: [{ name: "n", type: "N" }] })],
    ]) {
      const rows = await spark.read
        .format(format)
        .load(path)
        .select({ n: F.col("n"), task: F.call_function("spark_partition_id") })
        .collect();
      expect(rows.map(({ n }) => n)).toEqual(features.map((_, n) => n));
      expect(new Set(rows.map(({ task }) => task)).size).toBeGreaterThan(1);
    }
  });

  onEachTier("inspect many files in parallel, and see a type that only the last has", async (spark) => {
    const folder = scratchFolder();
    for (let n = 0; n < 250; n++)
      writeGeoJson(join(folder, `${1000 + n}.geojson`), [feature("Point", [1, 1], { n: n < 249 ? n : "last" })]);
    const rows = await spark.read.format("geojson_gbx").load(folder).select("n").collect();
    expect(rows.map(({ n }) => n)).toEqual([...Array.from({ length: 249 }, (_, n) => `${n}`), "last"]);
  });

  onEachTier("take options in SQL through a view", async (spark) => {
    const path = writeGeoJson(join(scratchFolder(), "it's é.geojson"), points(1));
    const quoted = `'${path.replace("'", "\\'").replace("é", "\\u00e9")}'`;
    await spark.sql(
      `create or replace temp view \`as text\` using geojson_ogr options (PATH ${quoted}, 'asWKB' = false);`,
    );
    expect(await spark.sql("SELECT geom_0 FROM `as text`").collect()).toEqual([{ geom_0: "POINT (0 1)" }]);
    await expect(spark.sql(`CREATE TABLE t USING geojson_gbx OPTIONS (path ${quoted})`)).rejects.toThrow(
      "is read in SQL as: CREATE TEMP VIEW",
    );
  });

  onEachTier("give no rows for a file with no features", async (spark) => {
    expect(
      await spark.read
        .format("geojson_gbx")
        .load(writeGeoJson(join(scratchFolder(), "none.geojson"), []))
        .count(),
    ).toBe(0);
  });

  onEachTier("name what is wrong", async (spark) => {
    const path = writeGeoJson(join(scratchFolder(), "p.geojson"), points(10));
    const read = spark.read.format("geojson_gbx");
    await expect(read.schema({ m: t.int }).load(path).count()).rejects.toThrow(
      `${path} has no column "m". Did you mean "n"?`,
    );
    await expect(read.load(path).select("m").count()).rejects.toThrow(/`m` cannot be resolved.*`n`/);
    expect(() => read.option("chunksiz", 5).load(path)).toThrow(
      'geojson_gbx has no option "chunksiz". Did you mean "chunkSize"?',
    );
    expect(() => read.option("asWKB", "yes").load(path)).toThrow('option asWKB must be true or false, not "yes".');
    await expect(read.load(`${path}x`).count()).rejects.toThrow(`${path}x`);
    truncateSync(path, 300);
    await expect(read.load(path).count()).rejects.toThrow("p.geojson: line 1, column 301: the text is cut short here.");
  });
});

describe("the pmtiles writer", () => {
  const PNG = "X'89504E47'";

  onEachTier("writes leaf directories, and stores equal tiles once across tasks", async (spark) => {
    const path = join(scratchFolder(), "many.pmtiles");
    const tiles =
      spark.sql(`SELECT 16 AS z, CAST(id * 7919 % 65536 AS INT) AS x, CAST(pmod(hash(id), 65536) AS INT) AS y,
      concat(${PNG}, CAST(CAST(id % 1000 AS STRING) AS BINARY)) AS bytes FROM range(60000)`);
    await tiles.repartition(3).write.format("pmtiles").save(path);
    const archive = await openArchive(path);
    expect(archive.header).toMatchObject({ tileType: 2, numAddressedTiles: 60_000, numTileContents: 1000 });
    expect(archive.header.leafDirectoryLength).toBeGreaterThan(0);
    expect(archive.header.rootDirectoryOffset + archive.header.rootDirectoryLength).toBeLessThanOrEqual(16_384);
    for (const { z, x, y, bytes } of await tiles.filter("x % 997 = 0").collect())
      expect(await archive.getZxy(z, x, y)).toEqual(bytes);
  });

  onEachTier("merges repeated vector tiles, gzipped too", async (spark) => {
    const blobs = await spark
      .sql("SELECT gbx_st_asmvt('POINT (1 2)', struct(id), IF(id = 2, 'b', 'a')) AS mvt FROM range(3) GROUP BY id")
      .collect();
    const path = join(scratchFolder(), "merged.pmtiles");
    const zipped = blobs.map(({ mvt }) => gzipSync(mvt as Uint8Array));
    await spark
      .sql("SELECT 3 AS z, 1 AS x, 2 AS y, explode(?) AS bytes", [zipped])
      .repartition(3)
      .write.format("pmtiles")
      .option("metadataJson", '{"name":"m"}')
      .save(path);
    const archive = await openArchive(path);
    expect(archive.header.tileCompression).toBe(2);
    expect(archive.metadata).toMatchObject({ name: "m", vector_layers: [{ id: "a" }, { id: "b" }] });
    expect(
      decode(await archive.getZxy(3, 1, 2))
        .map(({ layer, properties }) => `${layer}${properties.id}`)
        .sort(),
    ).toEqual(["a0", "a1", "b2"]);
  });

  onEachTier("keeps neighbouring tiles of zoom 31 apart", async (spark) => {
    const path = join(scratchFolder(), "deep.pmtiles");
    await spark
      .sql(
        `SELECT 31 AS z, 2147483647 AS x, id AS y, concat(${PNG}, CAST(CAST(id AS STRING) AS BINARY)) AS bytes FROM range(4)`,
      )
      .write.format("pmtiles")
      .save(path);
    expect(bytesToHeader(new Uint8Array(readFileSync(path)).buffer)).toMatchObject({
      minZoom: 31,
      maxZoom: 31,
      numTileEntries: 4,
    });
  });

  onEachTier("names its file by the path, the folder or fileName", async (spark) => {
    const folder = scratchFolder();
    mkdirSync(join(folder, "there"));
    const writer = spark.sql(`SELECT 0 AS z, 0 AS x, 0 AS y, ${PNG} AS bytes`).write.format("pmtiles");
    await writer.save(join(folder, "new", "é #1 [x]"));
    await writer.save(join(folder, "there"));
    await writer.options({ fileName: "named.PMTILES", tileType: "webp", tileCompression: 3 }).save(folder);
    expect(readdirSync(folder, { recursive: true }).sort()).toEqual([
      "named.PMTILES",
      "new",
      "new/é #1 [x].pmtiles",
      "there",
      "there/there.pmtiles",
    ]);
    expect(bytesToHeader(new Uint8Array(readFileSync(join(folder, "named.PMTILES"))).buffer)).toMatchObject({
      tileType: 4,
      tileCompression: 3,
    });
    await expect(writer.save(join(folder, "a.gpkg"))).rejects.toThrow("ends in .gpkg");
    await expect(writer.option("fileName", "../up").save(folder)).rejects.toThrow(
      "must be a file's name with no folder",
    );
    await expect(writer.save(join(folder, "named.PMTILES", "under"))).rejects.toThrow(/^[^\n]*named\.PMTILES[^\n]*$/);
  });

  onEachTier("writes an empty archive for no rows", async (spark) => {
    const path = join(scratchFolder(), "empty.pmtiles");
    await spark.sql(`SELECT 0 AS z, 0 AS x, 0 AS y, ${PNG} AS bytes LIMIT 0`).write.format("pmtiles").save(path);
    expect((await openArchive(path)).header.numAddressedTiles).toBe(0);
  });

  for (const [select, message] of [
    [
      "0 AS z, 0 AS x, 0 AS y, X'01' AS mvt_bytes",
      "takes exactly the columns z INT, x INT, y INT, bytes BINARY, but the frame has z INT, x INT, y INT, mvt_bytes BINARY.",
    ],
    ["1 AS z, 0 AS x, 2 AS y, X'01' AS bytes", "pmtiles: y is 2, but at zoom 1 must be a whole number from 0 to 1."],
    ["1 AS z, CAST(NULL AS INT) AS x, 0 AS y, X'01' AS bytes", "pmtiles: a tile has bytes, but its z, x or y is NULL."],
    [
      "1 AS z, id AS x, 0 AS y, IF(id = 0, X'1f8b00', X'01') AS bytes FROM range(2)",
      "tile 1/1/0 is not gzipped, but the tiles before it are.",
    ],
  ]) {
    onEachTier(`refuses ${select}, and leaves nothing`, async (spark) => {
      const folder = scratchFolder();
      await expect(
        spark.sql(`SELECT ${select}`).write.format("pmtiles").save(join(folder, "bad.pmtiles")),
      ).rejects.toThrow(message);
      expect(readdirSync(folder)).toEqual([]);
    });
  }
});
