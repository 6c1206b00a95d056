import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { connect, type DataFrame, F, type Schema, type Session, t } from "../../client/index.js";
import { feature, scratchFolder, writeGeoJson } from "../support/spark.js";

const DATABASE = `io_${process.pid}`;
const ROADS = { id: t.int, name: t.string, kind: t.string };
const ROWS = [
  { id: 1, name: "High, St", kind: "a" },
  { id: 2, name: null, kind: "b" },
  { id: 3, name: "Rue é😀", kind: "a" },
];

let spark: Session;
beforeAll(async () => {
  spark = await connect({ quiet: true });
  await spark.sql(`CREATE DATABASE ${DATABASE} COMMENT 'for a test'`);
  await spark.catalog.setCurrentDatabase(DATABASE);
});
afterAll(async () => {
  await spark.sql(`DROP DATABASE spark_catalog.${DATABASE} CASCADE`);
  await spark.close();
});

const roads = () =>
  spark
    .sql(
      "SELECT /*+ COALESCE(1) */ * FROM VALUES (1, 'High, St', 'a'), (2, NULL, 'b'), (3, 'Rue é😀', 'a') AS t(id, name, kind)",
    )
    .as(ROADS);

/** A relative path, which the server would take to be in its own folder. */
const newPath = (): string => relative(process.cwd(), join(scratchFolder(), "out"));

const filesIn = (folder: string): string[] =>
  readdirSync(folder)
    .filter((name) => !/^[._]/.test(name))
    .sort();

async function byId<S extends Schema>(frame: DataFrame<S>): Promise<Record<string, unknown>[]> {
  const rows: Record<string, unknown>[] = await frame.collect();
  return rows.sort((a, b) => Number(a.id) - Number(b.id));
}

const ids = async (table: string) => (await byId(spark.table(table))).map((row) => row.id);

describe("files", () => {
  it.each(["parquet", "orc", "json", "csv", "xml"] as const)("of %s give back what was written", async (format) => {
    const path = newPath();
    await roads().write.option("rowTag", "road")[format](path);
    expect(filesIn(path)).toEqual([expect.stringMatching(`\\.${format}$`)]);
    expect(await byId(spark.read.schema(ROADS).option("rowTag", "road")[format](path))).toEqual(ROWS);
  });

  it("of text have a line for each row", async () => {
    const path = newPath();
    await roads().select("kind").write.text(path);
    expect(readFileSync(join(path, filesIn(path)[0]), "utf8")).toBe("a\nb\na\n");
    expect(await spark.read.text(path).collect()).toEqual([{ value: "a" }, { value: "b" }, { value: "a" }]);
  });

  it("take a schema as DDL or as types with any names, and several paths", async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, "a.json"), '{"id": 1, "a b": [{"c`:d": 2}]}');
    writeFileSync(join(folder, "b.json"), '{"id": 2}');
    const both = spark.read.schema("id BIGINT").json(join(folder, "a.json"), join(folder, "b*"));
    expect(await byId(both)).toEqual([{ id: 1n }, { id: 2n }]);
    const nested = spark.read.schema({ "a b": t.array(t.struct({ "c`:d": t.int })) }).json(join(folder, "a.json"));
    expect(await nested.collect()).toEqual([{ "a b": [{ "c`:d": 2 }] }]);
  });

  it("take the last spelling of an option, and leave the earlier reader as it was", async () => {
    const path = join(scratchFolder(), "a.csv");
    writeFileSync(path, "x\ny\n");
    const headed = spark.read.schema("v STRING").option("header", true);
    expect(await headed.option("HEADER", false).csv(path).collect()).toEqual([{ v: "x" }, { v: "y" }]);
    expect(await headed.option("header", undefined).csv(path).collect()).toEqual([{ v: "y" }]);
  });

  it("are partitioned into folders, and options that are paths start from the caller's folder", async () => {
    const path = newPath();
    await roads().write.partitionBy("kind").option("path", path).save();
    expect(filesIn(path)).toEqual(["kind=a", "kind=b"]);
    const reader = spark.read.options({ basePath: path, path: join(path, "kind=b") });
    expect(await reader.load().collect()).toEqual([ROWS[1]]);
  });

  it("are kept, added to or replaced as the mode says", async () => {
    const path = newPath();
    const write = (id: number) => spark.range(id, id + 1).write;
    await write(1).json(path);
    await expect(write(2).json(path)).rejects.toMatchObject({ errorClass: "PATH_ALREADY_EXISTS" });
    await write(3).mode("ignore").json(path);
    await write(4).mode("append").json(path);
    expect(await byId(spark.read.json(path))).toEqual([{ id: 1n }, { id: 4n }]);
    await write(5).mode("overwrite").json(path);
    expect(await byId(spark.read.json(path))).toEqual([{ id: 5n }]);
  });

  it("are not written to an empty path, or after the signal", async () => {
    await expect(roads().write.json("")).rejects.toThrow("A path is empty");
    const path = newPath();
    await expect(roads().write.json(path, { signal: AbortSignal.abort(new Error("enough")) })).rejects.toThrow(
      "enough",
    );
    expect(existsSync(path)).toBe(false);
  });
});

describe("a gbx format", () => {
  it("is read as before, with types but not with DDL", async () => {
    const path = writeGeoJson(join(scratchFolder(), "a.geojson"), [feature("Point", [1, 2], { name: "here" })]);
    const reader = spark.read.format("geojson_gbx");
    expect(await reader.schema({ name: t.string }).load(path).collect()).toEqual([{ name: "here" }]);
    expect(() => reader.schema("name STRING").load(path)).toThrow("geojson_gbx takes a schema as types, not as DDL");
  });

  it("refuses the settings that it cannot honour", async () => {
    const path = newPath();
    const archive = roads().write.format("pmtiles");
    await expect(archive.partitionBy("id").save(path)).rejects.toThrow("cannot honour partitionBy()");
    await expect(archive.bucketBy(2, "id").save(path)).rejects.toThrow("cannot honour bucketBy()");
    await expect(archive.sortBy("id").save(path)).rejects.toThrow("cannot honour sortBy()");
    await expect(archive.clusterBy("id").vectorTiles(path)).rejects.toThrow("cannot honour clusterBy()");
    await expect(archive.option("maxZoom", 3).vectorTiles(path)).rejects.toThrow('cannot honour option("maxZoom")');
    await expect(archive.format("csv").vectorTiles(path)).rejects.toThrow("vectorTiles writes pmtiles, not csv");
    await expect(archive.save()).rejects.toThrow("pmtiles needs the path");
  });

  it("cannot be a table's", async () => {
    const refusal = "pmtiles cannot be the format of a table";
    await expect(roads().write.format("pmtiles").saveAsTable("no")).rejects.toThrow(refusal);
    await expect(spark.catalog.createTable("no", { source: "pmtiles" })).rejects.toThrow(refusal);
    expect(() => roads().writeTo("no").using("pmtiles")).toThrow(refusal);
    expect(() => spark.read.format("pmtiles").table("no")).toThrow(refusal);
  });
});

const described = async (table: string, property: string) =>
  (await spark.sql(`DESCRIBE EXTENDED ${table}`).collect()).find((row) => row.col_name === property)?.data_type;

describe("tables", () => {
  it("are saved with their layout, and inserted into", async () => {
    await roads().write.partitionBy("kind").bucketBy(2, "id").sortBy("name").saveAsTable("laid_out");
    const plain = { description: null, nullable: true, isPartition: false, isBucket: false, isCluster: false };
    expect(await spark.catalog.listColumns("laid_out")).toEqual([
      { ...plain, name: "id", dataType: "int", isBucket: true },
      { ...plain, name: "name", dataType: "string" },
      { ...plain, name: "kind", dataType: "string", isPartition: true },
    ]);
    expect(await described("laid_out", "Sort Columns")).toBe("[`name`]");

    await spark.sql("SELECT 4, 'x', 'c'").write.insertInto("laid_out");
    expect(await ids("laid_out")).toEqual([1, 2, 3, 4]);
    await spark.sql("SELECT 5, 'x', 'c'").write.mode("overwrite").insertInto("laid_out");
    expect(await spark.read.schema({ id: t.bigint }).table("laid_out").collect()).toEqual([{ id: 5n }]);
  });

  it("are clustered by a column's exact name", async () => {
    const frame = spark.sql("SELECT 1 AS `a b`, 2 AS c");
    await frame.write.clusterBy("a b").saveAsTable("clustered");
    await frame.writeTo("clustered_too").clusterBy("a b").create();
    for (const table of ["clustered", "clustered_too"]) {
      expect(await described(table, "Table Properties")).toContain('clusteringColumns=[["a b"]]');
    }
  });

  it("are created by writeTo with a format, options, properties and partitions", async () => {
    const path = newPath();
    await roads()
      .writeTo("made")
      .using("json")
      .option("path", path)
      .tableProperty("Team", "maps")
      .partitionedBy("kind", (c) => F.bucket(2, c.id))
      .create();
    expect(filesIn(path)).toEqual(["kind=a", "kind=b"]);
    expect(await described("made", "Provider")).toBe("json");
    expect(await described("made", "Num Buckets")).toBe("2");
    expect(await described("made", "Table Properties")).toBe("[Team=maps]");
    expect(await byId(spark.table("made"))).toEqual(ROWS);
  });
});

describe("a database", () => {
  const url = `jdbc:derby:memory:${DATABASE};create=true`;
  const numbers = (from: number, to: number) => spark.range(from, to).select((c) => ({ id: c.id.cast(t.int) }));

  beforeAll(async () => {
    await spark.conf.set(
      "spark.sql.catalog.derby",
      "org.apache.spark.sql.execution.datasources.v2.jdbc.JDBCTableCatalog",
    );
    await spark.conf.set("spark.sql.catalog.derby.url", url);
  });
  afterAll(async () => {
    for (const table of ["PLAIN", "V2", "TARGET"]) await spark.sql(`DROP TABLE IF EXISTS derby.APP.${table}`);
  });

  it("is written and read over JDBC, whole or by predicates", async () => {
    await numbers(0, 4).write.jdbc(url, "PLAIN");
    expect(await spark.read.jdbc(url, "PLAIN", { fetchsize: 2 }).count()).toBe(4);
    expect(await byId(spark.read.jdbc(url, "PLAIN", {}, ['"id" < 1', '"id" > 2']))).toEqual([{ id: 0 }, { id: 3 }]);
  });

  it("takes each of writeTo's actions that its catalog has", async () => {
    const table = "derby.APP.V2";
    await expect(numbers(0, 1).writeTo(table).replace()).rejects.toMatchObject({
      errorClass: "TABLE_OR_VIEW_NOT_FOUND",
    });
    await numbers(0, 1).writeTo(table).createOrReplace();
    await expect(numbers(0, 1).writeTo(table).create()).rejects.toMatchObject({
      errorClass: "TABLE_OR_VIEW_ALREADY_EXISTS",
    });
    await numbers(1, 2).writeTo(table).append();
    expect(await ids(table)).toEqual([0, 1]);
    await numbers(2, 3).writeTo(table).overwrite(F.lit(true));
    expect(await ids(table)).toEqual([2]);
    await numbers(3, 4).writeTo(table).replace();
    expect(await ids(table)).toEqual([3]);
    await expect(
      numbers(4, 5)
        .writeTo(table)
        .overwrite((c) => c.id.gt(3)),
    ).rejects.toThrow("overwrite by filter");
    await expect(numbers(4, 5).writeTo(table).overwritePartitions()).rejects.toThrow("dynamic overwrite");
  });

  it("has a merge analysed as far as its lack of support", async () => {
    await numbers(0, 1).writeTo("derby.APP.TARGET").create();
    const merge = numbers(0, 2).alias("s").mergeInto("derby.APP.TARGET", "s.id = TARGET.id");
    const whole = merge
      .whenMatched("s.id > 5")
      .delete()
      .whenMatched(F.col("s.id").gt(4))
      .update({ id: F.col("s.id") })
      .whenMatched()
      .updateAll()
      .whenNotMatched((c) => c.id.gt(3))
      .insert((c) => ({ id: c.id.plus(1) }))
      .whenNotMatched()
      .insertAll()
      .whenNotMatchedBySource("id > 2")
      .update({ id: 7 })
      .whenNotMatchedBySource()
      .delete();
    await expect(whole.merge()).rejects.toThrow(/does not support MERGE INTO TABLE|MERGE INTO TABLE is not supported/);
    await expect(merge.whenMatched().update({ nowhere: 1 }).merge()).rejects.toThrow(/UNRESOLVED_COLUMN.*nowhere/);
    await expect(merge.whenNotMatched("nothing").insertAll().merge()).rejects.toThrow(/UNRESOLVED_COLUMN.*nothing/);
    await expect(merge.merge()).rejects.toMatchObject({ errorClass: "NO_MERGE_ACTION_SPECIFIED" });
  });
});

describe("the catalog", () => {
  it("tells of catalogs and databases", async () => {
    const { catalog } = spark;
    await catalog.setCurrentCatalog("spark_catalog");
    expect(await catalog.currentCatalog()).toBe("spark_catalog");
    expect(await catalog.listCatalogs("spark*")).toEqual([{ name: "spark_catalog", description: null }]);
    expect(await catalog.currentDatabase()).toBe(DATABASE);
    const locationUri = expect.stringMatching(`/${DATABASE}.db$`);
    const database = { name: DATABASE, catalog: "spark_catalog", description: "for a test", locationUri };
    expect(await catalog.listDatabases(DATABASE)).toEqual([database]);
    expect(await catalog.getDatabase(DATABASE)).toEqual(database);
    expect([await catalog.databaseExists(DATABASE), await catalog.databaseExists("none")]).toEqual([true, false]);
  });

  it("tells of functions", async () => {
    const { catalog } = spark;
    const upper = await catalog.getFunction("upper");
    expect(upper).toMatchObject({ name: "upper", className: "org.apache.spark.sql.catalyst.expressions.Upper" });
    expect(await catalog.listFunctions(undefined, "upper")).toEqual([upper]);
    expect([await catalog.functionExists("upper"), await catalog.functionExists("none")]).toEqual([true, false]);
  });

  it("creates a table, and finds files that came later", async () => {
    const { catalog } = spark;
    const path = newPath();
    mkdirSync(path);
    const definition = { path, source: "csv", schema: { id: t.int }, description: "ids", options: { header: true } };
    const table = await catalog.createExternalTable("outside", definition);
    const namespace = [DATABASE];
    const entry = {
      name: "outside",
      catalog: "spark_catalog",
      namespace,
      description: "ids",
      tableType: "EXTERNAL",
      isTemporary: false,
    };
    expect(await catalog.getTable("outside")).toEqual(entry);
    expect(await catalog.listTables(DATABASE, "out*")).toEqual([entry]);
    expect(await table.collect()).toEqual([]);
    writeFileSync(join(path, "a.csv"), "id\n1\n");
    await catalog.refreshTable("outside");
    await catalog.cacheTable("outside");
    expect(await ids("outside")).toEqual([1]);
    writeFileSync(join(path, "b.csv"), "id\n2\n");
    await catalog.refreshByPath(path);
    expect(await ids("outside")).toEqual([1, 2]);
    await catalog.uncacheTable("outside");
    expect(await catalog.isCached("outside")).toBe(false);
  });

  it("recovers partitions", async () => {
    const path = newPath();
    await roads().write.partitionBy("kind").parquet(path);
    await spark.catalog.createTable("parted", { path });
    expect(await ids("parted")).toEqual([]);
    await spark.catalog.recoverPartitions("parted");
    expect(await ids("parted")).toEqual([1, 2, 3]);
  });

  it("caches and drops views", async () => {
    const { catalog } = spark;
    await spark.range(3).createOrReplaceTempView("brief");
    await catalog.cacheTable("brief", "DISK_ONLY");
    expect(await spark.table("brief").storageLevel()).toBe("DISK_ONLY");
    expect(await catalog.isCached("brief")).toBe(true);
    await catalog.clearCache();
    expect(await catalog.isCached("brief")).toBe(false);
    expect([await catalog.tableExists("brief"), await catalog.dropTempView("brief")]).toEqual([true, true]);
    expect([await catalog.tableExists("brief"), await catalog.dropTempView("brief")]).toEqual([false, false]);
    await spark.sql(`CREATE GLOBAL TEMP VIEW ${DATABASE} AS SELECT 1`);
    expect(await catalog.dropGlobalTempView(DATABASE)).toBe(true);
    await expect(catalog.getTable("brief")).rejects.toMatchObject({ errorClass: "TABLE_OR_VIEW_NOT_FOUND" });
  });
});

describe("settings", () => {
  it("are set, read and unset", async () => {
    const { conf } = spark;
    const key = "spark.sql.pivotMaxValues";
    await conf.set(key, 7);
    await conf.set("my.blank", "");
    expect([await conf.get(key), await conf.get("my.blank"), await conf.get("my.other")]).toEqual(["7", "", undefined]);
    expect(await conf.getAll()).toMatchObject({ [key]: "7", "my.blank": "" });
    await conf.unset(key);
    expect(await conf.get(key)).toBe("10000");
  });

  it("that are the server's cannot be changed", async () => {
    const { conf } = spark;
    expect(await conf.isModifiable("spark.sql.pivotMaxValues")).toBe(true);
    expect(await conf.isModifiable("spark.sql.warehouse.dir")).toBe(false);
    await expect(conf.set("spark.sql.warehouse.dir", "x")).rejects.toThrow(/Cannot modify the value/);
  });
});
