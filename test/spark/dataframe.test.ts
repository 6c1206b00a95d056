import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { connect, type DataFrame, F, type Schema, t } from "../../client/index.js";
import { feature, scratchFolder, sessionOn, writeGeoJson } from "../support/spark.js";

const spark = await sessionOn("lightweight");

/** Loosely typed, since `as` would cost a call to the server at every action. */
const values = (columns: string, rows: string): DataFrame => spark.sql(`SELECT * FROM VALUES ${rows} AS t(${columns})`);

const staff = values("id, name, boss, team", "(1, 'Ann', NULL, 10), (2, 'Bo', 1, 10), (3, 'Cy', 1, 30)").as({
  id: t.int,
  name: t.string,
  boss: t.int,
  team: t.int,
});
const teams = values("team, name", "(10, 'maps'), (20, 'roads')").as({ team: t.int, name: t.string });
const sales = values("shop, item, n", "('a', 'x', 1), ('a', 'y', 2), ('b', 'x', 4), ('b', 'x', 8)");
const gaps = values("`a.b`, s, d", "(1, 'x', 0.5D), (NULL, 'y', double('NaN')), (NULL, NULL, NULL)");

/** Each row as its values with spaces between, in the frame's order. */
const ordered = async <S extends Schema>(frame: DataFrame<S>): Promise<string[]> =>
  (await frame.collect()).map((row) => Object.values(row).map(String).join(" "));

const lines = async <S extends Schema>(frame: DataFrame<S>): Promise<string[]> => (await ordered(frame)).sort();

const partition = () => ({ part: F.expr("spark_partition_id()") });

describe("joins", () => {
  it.each([
    ["inner", ["10 1 maps", "10 2 maps"]],
    ["left", ["10 1 maps", "10 2 maps", "30 3 null"]],
    ["right_outer", ["10 1 maps", "10 2 maps", "20 null roads"]],
    ["full", ["10 1 maps", "10 2 maps", "20 null roads", "30 3 null"]],
    ["semi", ["10 1", "10 2"]],
    ["left_anti", ["30 3"]],
  ] as const)("%s, by a name that then appears once", async (how, expected) => {
    expect(await lines(staff.select("id", "team").join(teams, "team", how))).toEqual(expected);
  });

  it("a condition tells the sides of a self-join apart", async () => {
    const pairs = staff.join(
      staff,
      (worker, boss) => worker.boss.eq(boss.id),
      "left",
      (worker, boss) => ({ worker: worker.name, boss: boss.name }),
    );
    expect(await lines(pairs)).toEqual(["Ann null", "Bo Ann", "Cy Ann"]);
    const bosses = staff.alias("s").join(staff.alias("s"), (left, right) => left.id.eq(right.boss), "semi");
    expect(await lines(bosses.select("name"))).toEqual(["Ann"]);
  });

  it("a name that both sides have is reached through an alias or a selection", async () => {
    const joined = staff.alias("s").join(teams.alias("t").hint("broadcast"), (s, team) => s.team.eq(team.team));
    expect(await joined.columns()).toEqual(["id", "name", "boss", "team", "team", "name"]);
    expect(await lines(joined.select("id", F.col("t.name")))).toEqual(["1 maps", "2 maps"]);
    const keys = staff.join(teams, ["team"], "full", (s, team) => ({ ours: s.team, theirs: team.team }));
    expect(await lines(keys)).toEqual(["10 10", "10 10", "30 null", "null 20"]);
  });

  it("crossJoin pairs all rows, and a condition may be a column", async () => {
    const [ids, numbers] = [spark.range(2), teams.select("team")];
    expect(await lines(ids.crossJoin(numbers))).toEqual(["0 10", "0 20", "1 10", "1 20"]);
    expect(await lines(ids.join(numbers, F.expr("team = id * 10")))).toEqual(["1 10"]);
  });

  it("a lateral join reads the outer row, even a column whose name the inner frame has too", async () => {
    const reports = staff.select("id").lateralJoin(
      (outer) =>
        staff
          .filter((c) => c.boss.eq(outer.id))
          .orderBy((c) => c.id.desc())
          .limit(1)
          .select("name"),
      undefined,
      "left",
    );
    expect(await lines(reports)).toEqual(["1 Cy", "2 null", "3 null"]);
    const doubled = staff.select("id").lateralJoin(
      (outer) => spark.range(1).select({ twice: outer.id.multiply(2) }),
      (left, right) => right.twice.gt(left.id.plus(1)),
    );
    expect(await lines(doubled)).toEqual(["2 4", "3 6"]);
  });

  it("refuses a frame of another session", async () => {
    await using other = await connect({ quiet: true });
    const [ours, theirs] = [spark.range(1), other.range(1)];
    expect(() => ours.join(theirs, "id")).toThrow("join() was given a frame of another session");
    expect(() => ours.union(theirs)).toThrow("union() was given a frame of another session");
    expect(() => ours.lateralJoin(() => theirs)).toThrow("lateralJoin() was given a frame of another session");
  });
});

describe("groups", () => {
  it("shortcuts name their results as Spark does", async () => {
    const shops = sales.filter("shop = 'b'").groupBy("shop");
    expect(await shops.count().collect()).toEqual([{ shop: "b", count: 2n }]);
    expect(await shops.sum("n").collect()).toEqual([{ shop: "b", "sum(n)": 12n }]);
    expect(await shops.mean("n").collect()).toEqual([{ shop: "b", "avg(n)": 6 }]);
    expect(await shops.min("n", "item").collect()).toEqual([{ shop: "b", "min(n)": 4, "min(item)": "x" }]);
    expect(await shops.max("n").collect()).toEqual([{ shop: "b", "max(n)": 8 }]);
  });

  it("rollup, cube and groupingSets add subtotals", async () => {
    const rolled = ["a null 3", "a x 1", "a y 2", "b null 12", "b x 12", "null null 15"];
    expect(await lines(sales.rollup("shop", "item").sum("n"))).toEqual(rolled);
    expect(await lines(sales.cube("shop", "item").sum("n"))).toEqual([...rolled, "null x 13", "null y 2"]);
    const sets = sales.groupingSets([["item"], []], "item").sum("n");
    expect(await lines(sets)).toEqual(["null 15", "x 13", "y 2"]);
    expect(await lines(sales.rollup((c) => ({ big: c.n.gt(2) })).count())).toEqual(["false 2", "null 4", "true 2"]);
  });

  it("pivot makes columns of values, given or found", async () => {
    const shops = sales.groupBy("shop");
    expect(await shops.pivot("item").sum("n").orderBy("shop").collect()).toEqual([
      { shop: "a", x: 1n, y: 2n },
      { shop: "b", x: 12n, y: null },
    ]);
    const several = shops.pivot("item", ["y"]).agg((c) => ({ rows: F.count(), top: F.max(c.n) }));
    expect(await several.orderBy("shop").first()).toEqual({ shop: "a", y_rows: 1n, y_top: 2 });
  });

  it("unpivot and transpose turn columns into rows", async () => {
    const wide = values("k, x, y", "('a', 1, 2), ('b', 3, 4)");
    expect(await lines(wide.unpivot(["k"], null, "name", "value"))).toEqual(["a x 1", "a y 2", "b x 3", "b y 4"]);
    expect(await wide.melt([], ["y"], "name", "value").first()).toEqual({ name: "y", value: 2 });
    expect(await wide.transpose("k").collect()).toEqual([
      { key: "x", a: 1, b: 3 },
      { key: "y", a: 2, b: 4 },
    ]);
  });
});

describe("rows and columns", () => {
  const [left, right] = [values("n", "(1), (1), (1), (2), (2)"), values("n", "(1), (1), (3)")];

  it.each([
    ["unionAll", "11111223"],
    ["intersect", "1"],
    ["intersectAll", "11"],
    ["except", "2"],
    ["exceptAll", "122"],
  ] as const)("%s", async (operation, expected) => {
    expect((await lines(left[operation](right))).join("")).toBe(expected);
  });

  it("unionByName matches columns by name, and can fill missing ones", async () => {
    const first = values("a, b", "(1, 2)");
    expect(await lines(first.unionByName(values("b, a", "(3, 4)")))).toEqual(["1 2", "4 3"]);
    const filled = first.unionByName(values("c, a", "(5, 6)"), { allowMissingColumns: true });
    expect(await lines(filled)).toEqual(["1 2 null", "6 null 5"]);
  });

  it("adds and renames several columns at once", async () => {
    const pair = values("a, `b.c`", "(1, 2)");
    const added = pair.withColumns((c) => ({ a: c["b.c"], d: c.a }));
    expect(await added.first()).toEqual({ a: 2, "b.c": 2, d: 1 });
    expect(await pair.withColumnsRenamed({ a: "b.c", "b.c": "a" }).first()).toEqual({ "b.c": 1, a: 2 });
    expect(await pair.withColumnRenamed("a", "z").columns()).toEqual(["z", "b.c"]);
    expect(await pair.transform((frame, name) => frame.toDF(name, "y"), "x").first()).toEqual({ x: 1, y: 2 });
  });

  it("sorts, skips and takes from either end", async () => {
    const down = spark.range(5).sort((c) => c.id.desc());
    expect(await ordered(down.offset(1).limit(2))).toEqual(["3", "2"]);
    expect(await down.head()).toEqual({ id: 4n });
    expect(await down.head(2)).toEqual([{ id: 4n }, { id: 3n }]);
    expect(await down.tail(2)).toEqual([{ id: 1n }, { id: 0n }]);
    expect(await down.limit(0).first()).toBeUndefined();
    expect([await down.isEmpty(), await down.offset(5).isEmpty()]).toEqual([false, true]);
  });

  it("drops duplicates", async () => {
    expect(await lines(left.distinct())).toEqual(["1", "2"]);
    expect(await lines(sales.dropDuplicates("shop", "item").drop("n"))).toEqual(["a x", "a y", "b x"]);
  });

  it("a sample is the same at every action, and a split deals each row once", async () => {
    const ids = spark.range(1000);
    const some = ids.sample(0.2);
    const drawn = await lines(some);
    expect(Math.abs(drawn.length - 200)).toBeLessThan(90);
    expect(await lines(some)).toEqual(drawn);
    expect(await ids.sample(3, { withReplacement: true, seed: 1 }).count()).toBeGreaterThan(2500);
    const [small, large] = await Promise.all(ids.randomSplit([1, 3], 7).map(lines));
    expect(Math.abs(small.length - 250)).toBeLessThan(90);
    expect([small.length + large.length, new Set([...small, ...large]).size]).toEqual([1000, 1000]);
  });

  it("moves rows between partitions", async () => {
    const ids = spark.range(4);
    const ranges = ids.repartitionByRange(2, (c) => c.id.desc()).sortWithinPartitions("id");
    expect(await ordered(ranges.select("id", partition))).toEqual(["2 0", "3 0", "0 1", "1 1"]);
    expect(await lines(ranges.coalesce(1).select(partition))).toEqual(["0", "0", "0", "0"]);
    expect(await ids.repartition("id").explain()).toMatch(/hashpartitioning\(id/);
    expect(await ids.hint("repartition", 3, "id").explain()).toMatch(/hashpartitioning\(id#\d+L, 3\)/);
  });

  it("a stream takes a watermark", async () => {
    const stream = spark.readStream.format("rate").load().withWatermark("timestamp", "10 minutes");
    const unique = stream.dropDuplicatesWithinWatermark("value");
    expect(await unique.explain("extended")).toMatch(/DeduplicateWithinWatermark \[value[\s\S]*10 minutes/);
    expect([await unique.isStreaming(), await sales.isStreaming()]).toEqual([true, false]);
  });

  it("names what is wrong with an argument", () => {
    expect(() => sales.join(sales, "n", "lefty" as "left")).toThrow('no join type "lefty". Did you mean "left"?');
    expect(() => sales.join(sales, [])).toThrow("join() needs at least one column");
    expect(() => sales.sample(1.5)).toThrow("sample() takes a fraction from 0 to 1, not 1.5");
    expect(() => sales.randomSplit([0, 0])).toThrow("and not all 0");
    expect(() => sales.offset(-1)).toThrow("offset() takes a whole number from 0");
    expect(() => sales.repartitionByRange(2)).toThrow("repartitionByRange() needs at least one column");
    expect(() => sales.rollup("shop").pivot("item")).toThrow("straight after groupBy()");
  });
});

describe("na and stat", () => {
  it("drops rows that miss values", async () => {
    expect(await lines(gaps.na.drop())).toEqual(["1 x 0.5"]);
    expect(await lines(gaps.na.drop({ how: "all" }))).toEqual(["1 x 0.5", "null y NaN"]);
    expect(await lines(gaps.na.drop({ thresh: 1, subset: ["a.b", "d"] }))).toEqual(["1 x 0.5"]);
  });

  it("fills and replaces values", async () => {
    expect(await lines(gaps.na.fill(7))).toEqual(["1 x 0.5", "7 null 7", "7 y 7"]);
    expect(await lines(gaps.na.fill({ "a.b": 0, s: "?" }))).toEqual(["0 ? null", "0 y NaN", "1 x 0.5"]);
    expect(await lines(gaps.select("s").na.fill({ s: true }))).toEqual(["true", "x", "y"]);
    const swapped = gaps.na.replace([[1, 5]], ["a.b"]).na.replace(new Map([["y", null]]));
    expect(await lines(swapped)).toEqual(["5 x 0.5", "null null NaN", "null null null"]);
  });

  it("measures columns", async () => {
    const line = values("x, `y.z`", "(1, 6), (2, 4), (3, 2)");
    expect(await line.stat.corr("x", "y.z")).toBeCloseTo(-1);
    expect(await line.stat.cov("x", "y.z")).toBeCloseTo(-2);
    expect(await line.stat.approxQuantile("x", [0, 0.5, 1], 0)).toEqual([1, 2, 3]);
    expect(await line.stat.approxQuantile(["x", "y.z"], [0.5], 0)).toEqual([[2], [4]]);
    expect(await ordered(line.describe("x"))).toEqual(["count 3", "mean 2.0", "stddev 1.0", "min 1", "max 3"]);
    expect(await line.toDF("x", "y").summary("50%").collect()).toEqual([{ summary: "50%", x: "2", y: "4" }]);
  });

  it("counts and samples by value", async () => {
    expect(await sales.stat.crosstab("shop", "item").orderBy("shop_item").collect()).toEqual([
      { shop_item: "a", x: 1n, y: 1n },
      { shop_item: "b", x: 2n, y: 0n },
    ]);
    expect((await sales.stat.freqItems(["item"], 0.5).first())?.item_freqItems).toContain("x");
    expect(await lines(sales.stat.sampleBy("shop", [["b", 1]]))).toEqual(["b x 4", "b x 8"]);
  });
});

describe("actions", () => {
  it("streams a result far too large to hold, and stops when the loop does", async () => {
    const seen: bigint[] = [];
    for await (const { id } of spark.range(3)) seen.push(id);
    expect(seen).toEqual([0n, 1n, 2n]);
    const parts = spark.sql("SELECT * FROM range(0, 10000000000, 1, 20000)");
    for await (const batch of parts.batches()) {
      expect(batch.getChild("id")?.get(1)).toBe(1n);
      break;
    }
  });

  it("a signal stops an action, even between two rows of a batch", async () => {
    const control = new AbortController();
    const rows = spark.range(100).rows({ signal: control.signal });
    await rows.next();
    control.abort(new Error("enough"));
    await expect(rows.next()).rejects.toThrow("enough");
    await expect(sales.count({ signal: control.signal })).rejects.toThrow("enough");
  });

  it("frames made from a cached one use its cache, although they need fewer of its file's columns", async () => {
    const point = feature("Point", [1, 2], { a: 1, b: 2, c: 3 });
    const file = spark.read.format("geojson_gbx").load(writeGeoJson(join(scratchFolder(), "p.geojson"), [point]));
    const derived = file
      .withColumnRenamed("a", "z")
      .withColumns((c) => ({ y: c.b }))
      .select("z", "y");
    expect(await lines(derived)).toEqual(["1 2"]);
    await file.persist("DISK_ONLY");
    expect(await file.storageLevel()).toBe("DISK_ONLY");
    expect(await derived.explain()).toContain("InMemoryRelation");
    await file.unpersist({ blocking: true });
    expect(await file.storageLevel()).toBe("NONE");
  });

  it("a statement can be cached", async () => {
    const cached = await spark.sql("SELECT 41 + 1 AS answer").cache();
    expect(await cached.storageLevel()).toBe("MEMORY_AND_DISK");
    await cached.unpersist();
  });

  it("a checkpoint cuts the plan", async () => {
    const saved = await spark.range(3).localCheckpoint({ storageLevel: "MEMORY_ONLY" });
    expect(await saved.explain()).not.toContain("Range");
    expect(await lines(saved)).toEqual(["0", "1", "2"]);
    const onDisk = await spark.range(3).checkpoint();
    expect(await onDisk.explain()).not.toContain("Range");
    expect(await lines(onDisk)).toEqual(["0", "1", "2"]);
  });

  it("names a frame for one session or for all", async () => {
    await sales.createTempView("frame_sales");
    await expect(sales.createTempView("frame_sales")).rejects.toThrow("already exists");
    await teams.createOrReplaceGlobalTempView("frame_teams");
    await expect(sales.createGlobalTempView("frame_teams")).rejects.toThrow("already exists");
    await using other = await connect({ quiet: true });
    expect(await other.table("global_temp.frame_teams").count()).toBe(2);
    expect(await spark.table("frame_sales").count()).toBe(4);
    await spark.sql("DROP VIEW global_temp.frame_teams");
  });

  it("tells of its schema and its files", async () => {
    const path = writeGeoJson(join(scratchFolder(), "one.json"), []);
    const text = spark.read.format("text").load(path);
    expect(await text.inputFiles()).toEqual([`file://${path}`]);
    const log = vi.spyOn(console, "log").mockImplementation(() => {});
    await text.printSchema();
    const printed = log.mock.calls.flat();
    log.mockRestore();
    expect(printed).toEqual(["root\n |-- value: string (nullable = true)"]);
  });
});
