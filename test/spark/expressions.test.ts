import { describe, expect, it } from "vitest";
import { node } from "../../client/dataframe/column.js";
import { type ColumnOf, F, gbx, t, udf, Window } from "../../client/index.js";
import { columnsRead } from "../../client/plan/expressions.js";
import { onEachTier, sessionOn } from "../support/spark.js";

/** Checks several expressions in one query, each against the value beside it. */
async function expectValues(from: string, cases: Record<string, readonly [ColumnOf, unknown]>): Promise<void> {
  const spark = await sessionOn("lightweight");
  const side = <V>(pick: (pair: readonly [ColumnOf, unknown]) => V) =>
    Object.fromEntries(Object.entries(cases).map(([name, pair]) => [name, pick(pair)]));
  const frame = spark.sql(from).select(side(([column]) => column));
  expect(await frame.collect()).toEqual([side(([, value]) => value)]);
}

const { col, lit } = F;

describe("columns", () => {
  it("compare, match and compute", () =>
    expectValues("SELECT 'Main St' s, 6 n, CAST(NULL AS INT) nothing, double('NaN') nan", {
      nullSafe: [col("nothing").eqNullSafe(null), true],
      not: [col("n").gt(1).not(), false],
      negate: [col("n").negate(), -6],
      contains: [col("s").contains("n S"), true],
      starts: [col("s").startsWith("St"), false],
      ends: [col("s").endsWith("St"), true],
      rlike: [col("s").rlike("^M\\w+ "), true],
      like: [col("s").like("main%"), false],
      ilike: [col("s").ilike("main%"), true],
      substr: [col("s").substr(2, 3), "ain"],
      nan: [col("nan").isNaN(), true],
      bits: [F.array(col("n").bitwiseAND(3), col("n").bitwiseOR(3), col("n").bitwiseXOR(3)), [2, 7, 5]],
      tryCast: [col("s").try_cast(t.int), null],
      second: [F.when(col("n").gt(9), "a").when(col("n").gt(5), "b").when(col("n").gt(1), "c").otherwise("d"), "b"],
      otherwise: [F.when(col("nothing").gt(0), "a").otherwise("d"), "d"],
      unmatched: [F.when(col("n").lt(0), "a"), null],
    }));

  it("reach into nested values, by exact names", () =>
    expectValues("SELECT array(5, 6) a, map('k', 1) m, named_struct('x.y', 1, 'z', 2) s", {
      element: [col("a").getItem(1), 6],
      value: [col("m").getItem("k"), 1],
      replaced: [col("s").withField("x.y", "new").withField("w", col("a")), { "x.y": "new", z: 2, w: [5, 6] }],
      dropped: [col("s").dropFields("x.y"), { z: 2 }],
    }));

  it("put NULLs where the sort key says", async () => {
    const frame = (await sessionOn("lightweight")).sql("SELECT * FROM VALUES (1), (NULL), (2) AS v(n)");
    const sorted = async (key: ColumnOf) => (await frame.orderBy(key).collect()).map(({ n }) => n);
    expect(await sorted(F.asc("n"))).toEqual([null, 1, 2]);
    expect(await sorted(F.asc_nulls_last("n"))).toEqual([1, 2, null]);
    expect(await sorted(F.desc("n"))).toEqual([2, 1, null]);
    expect(await sorted(F.desc_nulls_first("n"))).toEqual([null, 2, 1]);
  });

  it("tell which columns they read, and a lambda's variable is none", () => {
    const inner = F.transform("list", (x) => x.getItem(col("key")).withField("f", col("value")));
    const windowed = F.first(inner).over(Window.partitionBy("part").orderBy(F.desc("Rank")));
    expect(columnsRead([windowed[node]])).toEqual(new Set(["list", "key", "value", "part", "rank"]));
  });
});

describe("functions", () => {
  it("take a string as a name or as text, as PySpark does", () =>
    expectValues("SELECT 'xa-bx' s, 'x' edge, DATE'2024-03-05' d, 8 n", {
      format: [F.date_format("d", "yyyy"), "2024"],
      replaced: [F.regexp_replace("s", "a", "s"), "xs-bx"],
      split: [F.split("s", "-"), ["xa", "bx"]],
      joined: [F.concat_ws("n", "edge", "n"), "xn8"],
      trimmed: [F.trim("s", "edge"), "a-b"],
      shifted: [F.shiftleft("n", 2), 32],
      natural: [F.log(1), 0],
      based: [F.log(2, "n"), 3],
      reserved: [F.if(col("n").gt(1), F.typeof("n"), lit("no")), "int"],
      gap: [F.mask("s", undefined, lit("y")), "yy-yy"],
      map: [F.create_map(lit("k"), "n"), new Map([["k", 8]])],
    }));

  it("parse and print with a schema and options", () =>
    expectValues(`SELECT '{"a b": [1], "kind": "05/03/2024"}' json, '1;x' csv`, {
      json: [
        F.from_json("json", { "a b": t.array(t.bigint), kind: t.date }, { dateFormat: "dd/MM/yyyy" }),
        { "a b": [1n], kind: new Date("2024-03-05") },
      ],
      csv: [F.from_csv("csv", { n: t.int, s: t.string }, { sep: ";" }), { n: 1, s: "x" }],
      ddl: [F.from_json("json", "kind STRING"), { kind: "05/03/2024" }],
      printed: [F.to_json(F.struct({ a: lit(null).cast(t.int) }), { ignoreNullFields: false }), '{"a":null}'],
    }));

  it("aggregate distinct values", () =>
    expectValues("SELECT * FROM VALUES (NULL), (2), (2), (3) AS v(n)", {
      rows: [F.count(col("*")), 4n],
      distinct: [F.count_distinct("n"), 2n],
      sum: [F.sum_distinct("n"), 5n],
    }));

  it("skip NULLs when asked", () =>
    expectValues("SELECT explode(array(NULL, 2, 3)) n", {
      first: [F.first("n"), null],
      firstPresent: [F.first("n", true), 2],
    }));

  it("keep a random column's values from one action to the next", async () => {
    const frame = (await sessionOn("lightweight")).range(1).select({ a: F.rand(), b: F.rand(), id: F.uuid() });
    const [first] = await frame.collect();
    expect(await frame.collect()).toEqual([first]);
    expect(first.a).not.toBe(first.b);
  });

  it("run lambdas, nested ones too", () =>
    expectValues("SELECT array(1, 2, 3) a, map('p', 1, 'q', 2) m, 100 x_1", {
      indexed: [F.transform("a", (x, index) => x.multiply(index)), [0, 2, 6]],
      nested: [F.transform("a", (x) => F.size(F.filter("a", (y) => y.lt(x)))), [0, 1, 2]],
      column: [F.transform("a", (x) => x.plus(col("x_1"))), [101, 102, 103]],
      exists: [F.exists("a", (x) => x.gt(2)), true],
      forall: [F.forall("a", (x) => x.gt(2)), false],
      mean: [
        F.aggregate(
          "a",
          0,
          (sum, x) => sum.plus(x),
          (sum) => sum.divide(4),
        ),
        1.5,
      ],
      zipped: [F.zip_with("a", [10, 20], (x, y) => x.plus(y)), [11, 22, null]],
      sorted: [F.array_sort("a", (x, y) => y.minus(x)), [3, 2, 1]],
      kept: [F.map_filter("m", (_, value) => value.gt(1)), new Map([["q", 2]])],
      keys: [F.map_keys(F.transform_keys("m", (key) => F.upper(key))), ["P", "Q"]],
      values: [F.map_values(F.transform_values("m", (key, value) => F.repeat(key, value))), ["p", "qq"]],
      merged: [F.map_values(F.map_zip_with("m", "m", (_, x, y) => x.plus(y))), [2, 4]],
    }));

  it("make rows in a select", async () => {
    const frame = (await sessionOn("lightweight")).sql("SELECT array('a', 'b') a, array(named_struct('x', 1)) s");
    expect(await frame.select({ v: F.explode("a") }).collect()).toEqual([{ v: "a" }, { v: "b" }]);
    expect(await frame.select(F.posexplode("a").alias("i", "v")).collect()).toEqual([
      { i: 0, v: "a" },
      { i: 1, v: "b" },
    ]);
    expect(await frame.select(F.inline("s")).collect()).toEqual([{ x: 1 }]);
  });

  it("refuse a missing argument and a lambda without a result", () => {
    expect(() => F.round(undefined as never, 2)).toThrow("Argument 1 of F.round() is undefined");
    expect(() => F.transform("a", (() => {}) as never)).toThrow("returned nothing");
  });
});

describe("windows", () => {
  const ROWS = "SELECT * FROM VALUES ('a', 1), ('a', 2), ('a', 5), ('b', 7) AS v(g, n)";
  const ordered = Window.partitionBy("g").orderBy("n");

  it("partition, order and frame", async () => {
    const rows = await (await sessionOn("lightweight"))
      .sql(ROWS)
      .select({
        n: col("n"),
        place: F.row_number().over(Window.orderBy(F.desc("n"))),
        before: F.lag("n", 1, 0).over(ordered),
        pair: F.sum("n").over(ordered.rowsBetween(-1, Window.currentRow)),
        near: F.sum("n").over(ordered.rangeBetween(-1, 1)),
        rest: F.count().over(ordered.rowsBetween(1, Window.unboundedFollowing)),
        all: F.max("n").over(Window),
      })
      .orderBy("n")
      .collect();
    expect(rows.map(Object.values)).toEqual([
      [1, 4, 0, 1n, 3n, 2n, 7],
      [2, 3, 1, 3n, 3n, 1n, 7],
      [5, 2, 2, 7n, 5n, 0n, 7],
      [7, 1, 0, 7n, 7n, 0n, 7],
    ]);
  });

  it("refuse bounds that make no frame", () => {
    expect(() => Window.rowsBetween(1, -1)).toThrow("rowsBetween(1, -1) holds no rows");
    expect(() => Window.rangeBetween(Window.unboundedFollowing, Window.unboundedFollowing)).toThrow("holds no rows");
    expect(() => Window.rowsBetween(0, 0.5)).toThrow("whole numbers");
  });

  onEachTier("a gbx aggregate over a window gives each row its group's result", async (spark) => {
    const points = spark.sql(`SELECT g, concat('POINT (', n, ' 1)') wkt FROM (${ROWS})`);
    const tile = gbx.st_asmvt("wkt", null, "points");
    const sizes = { g: col("g"), size: F.length(tile.over(Window.partitionBy("g"))) };
    const [a, b] = await points
      .groupBy("g")
      .agg({ size: F.length(tile) })
      .orderBy("g")
      .collect();
    expect(a.size).toBeGreaterThan(Number(b.size));
    expect(await points.select(sizes).orderBy("g").collect()).toEqual([a, a, a, b]);
  });

  it("run an aggregate UDF over each frame", async () => {
    const listed = udf.aggregate([t.int], t.string, (values) => values.join("+"));
    const frame = (await sessionOn("lightweight")).sql(ROWS);
    const rows = await frame
      .select({ n: col("n"), sum: listed(col("n")).over(ordered) })
      .orderBy("n")
      .collect();
    expect(rows.map(({ sum }) => sum)).toEqual(["1", "1+2", "1+2+5", "7"]);
  });
});
