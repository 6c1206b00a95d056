/** Where the vector writers put their files, and what they do with those that are there. */

import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { type Session, t } from "../../client/index.js";
import { filesOf, putFiles } from "../support/folders.js";
import { onEachTier, scratchFolder } from "../support/spark.js";
import { readBack } from "../support/vector/read-back.js";

const ODD = "é 1! #2 %41 [3] (4)+";

const points = (spark: Session, from: number, to: number, partitions = 1, srid = 4326) =>
  spark.sql(
    `SELECT int(id) AS n, concat('POINT (', id, ' 1)') AS g, ${srid} AS g_srid FROM range(${from}, ${to}, 1, ${partitions})`,
  );

const numbers = (from: number, to: number) => Array.from({ length: to - from }, (_, i) => from + i);

onEachTier("names follow the three rules and are taken literally, and rows keep their order", async (spark) => {
  const folder = join(scratchFolder(), ODD);
  mkdirSync(folder);
  const { write } = points(spark, 0, 7, 3);
  await Promise.all([
    write.format("geojson_gbx").save(folder),
    write.format("gpkg_gbx").option("fileName", ODD).save(join(folder, "new")),
    write.format("shapefile_gbx").option("zip", true).save(join(folder, "roads.shp")),
    write.format("shapefile_ogr").save(join(folder, ODD)),
  ]);
  const loose = ["cpg", "dbf", "prj", "shp", "shx"].map((extension) => `${ODD}/${ODD}.${extension}`);
  const others = [`new/${ODD}.gpkg`, "roads.shp.zip", `${ODD}.geojson`];
  expect(Object.keys(filesOf(folder))).toEqual([...others, ...loose]);
  const layers = await readBack(...[...others, loose[3]].map((name) => join(folder, name)));
  expect(layers.map(({ layer }) => layer)).toEqual([ODD, "roads", ODD, ODD]);
  for (const { values } of layers) expect(values.n).toEqual(numbers(0, 7));
  await expect(write.format("geojson_gbx").save(join(folder, "x.gpkg"))).rejects.toThrow("ends in .gpkg");
});

onEachTier("a Shapefile's modes leave or replace its own files, and a failure changes none", async (spark) => {
  const folder = scratchFolder();
  const path = join(folder, "roads.shp");
  const kept = { "roads.txt": "notes", "roads2.prj": "another's" };
  putFiles(folder, { ...kept, "roads.shp": "old", "roads.prj": "old", "roads.QIX": "old", "roads.sbn": "old" });
  const before = filesOf(folder);
  const write = points(spark, 0, 2, 1, 0).write.format("shapefile_gbx");
  await expect(write.save(path)).rejects.toThrow(`${path} already exists. To replace it`);
  await expect(write.mode("append").save(path)).rejects.toThrow("cannot be appended to");
  await write.mode("ignore").save(path);
  const broken = spark.sql("SELECT if(id = 0, 'POINT (1 2)', 'oops') AS g, 0 AS g_srid FROM range(0, 2, 1, 2)");
  await expect(broken.write.format("shapefile_gbx").mode("overwrite").save(path)).rejects.toThrow('WKT has "oops"');
  expect(filesOf(folder)).toEqual(before);
  expect(readdirSync(folder)).toEqual(Object.keys(before));

  await write.mode("overwrite").save(path);
  expect(readdirSync(folder)).toEqual(["roads.cpg", "roads.dbf", "roads.shp", "roads.shx", ...Object.keys(kept)]);
  expect((await readBack(path))[0]).toMatchObject({ crs: null, values: { n: [0, 1] } });
});

onEachTier("a folder of lines is split, appended to and overwritten", async (spark) => {
  const folder = join(scratchFolder(), ODD);
  const save = (frame: ReturnType<typeof points>, mode: "error" | "append" | "overwrite") =>
    frame.write.format("geojsonl_gbx").option("maxRecordsPerFile", 2).mode(mode).save(folder);
  const parts = () =>
    readdirSync(folder)
      .filter((name) => /^part-\d{5}-[0-9a-f]+\.geojsonl$/.test(name))
      .map((name) =>
        (readFileSync(join(folder, name), "utf8").match(/.+\n/g) ?? []).map((line) => JSON.parse(line).properties.n),
      );

  await save(points(spark, 0, 6, 2), "error");
  expect(parts()).toEqual([[0, 1], [2], [3, 4], [5]]);
  await expect(save(points(spark, 0, 1), "error")).rejects.toThrow("already exists");
  await save(points(spark, 6, 7), "append");
  expect(parts().flat().sort()).toEqual(numbers(0, 7));

  putFiles(folder, { "notes.txt": "mine" });
  await save(points(spark, 0, 0), "overwrite");
  expect(parts()).toEqual([[]]);
  expect(readdirSync(folder).filter((name) => !name.startsWith("part-"))).toEqual(["_SUCCESS", "notes.txt"]);
  expect(await spark.read.format("geojsonl_gbx").load(folder).count()).toBe(0);
});

onEachTier("no rows replace an old output with an empty layer", async (spark) => {
  const folder = scratchFolder();
  const old = ["a.shp", "a.geojson", "a.gpkg", "a.gpkg-wal", "a.gdb/a000000ff.gdbtable"];
  putFiles(folder, Object.fromEntries(old.map((name) => [name, "old"])));
  const paths = ["a.shp", "a.gpkg", "a.gdb", "a.geojson"].map((name) => join(folder, name));
  await Promise.all(paths.map((path) => points(spark, 0, 0).write.format("vector_gbx").mode("overwrite").save(path)));
  expect(Object.values(filesOf(folder))).not.toContain("old");
  const layers = await readBack(...paths);
  expect(layers.map(({ values }) => values)).toEqual([{ n: [] }, { n: [] }, { n: [] }, {}]);
  expect(layers.flatMap(({ wkt }) => wkt)).toEqual([]);
});

onEachTier("rows that fill several blocks all arrive, and this package reads them back", async (spark) => {
  const folder = scratchFolder();
  const frame = spark.sql(`
    SELECT int(id) AS n, nullif(id % 3, 0) = 1 AS flag, rpad(string(id), 250, 'x') AS text,
      if(id % 5 = 0, NULL, concat(if(id % 2 = 0, 'MULTI', ''), 'POINT (', id, ' 1)')) AS g, 0 AS g_srid
    FROM range(0, 20000, 1, 1)`);
  for (const [name, geometry] of [
    ["a.shp", "geom_0"],
    ["a.gpkg", "geom"],
  ]) {
    await frame.write.format("vector_gbx").save(join(folder, name));
    const [tally] = await spark.read
      .format("vector_gbx")
      .option("asWKB", false)
      .load(join(folder, name))
      .filter(`flag <=> (nullif(n % 3, 0) = 1) AND text = rpad(string(n), 250, 'x')`)
      .filter(`${geometry} <=> if(n % 5 = 0, NULL, concat('MULTIPOINT ((', n, ' 1))'))`)
      .selectExpr("count(*) AS rows", "sum(n) AS total")
      .collect();
    expect(tally, name).toEqual({ rows: 20_000n, total: (19_999n * 20_000n) / 2n });
  }
});

onEachTier("FlatGeobuf does without its index to hold a NULL geometry", async (spark) => {
  const path = join(scratchFolder(), "a.fgb");
  const wkt = ["POINT (1 2)", null, "POINT (3 4)", null];
  const frame = spark.createDataFrame(
    wkt.map((g) => ({ g, g_srid: 4326 })),
    { g: t.string, g_srid: t.int },
  );
  await frame.write.format("vector_gbx").save(path);
  const rows = await spark.read.format("vector_gbx").option("asWKB", false).load(path).collect();
  expect(rows.map(({ geom_0 }) => geom_0)).toEqual(wkt);
});
