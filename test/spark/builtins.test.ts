import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import { type DataType, typeName } from "../../client/catalogue/types.js";
import { recipes } from "../../client/dataframe/functions/generated/recipes.js";
import { type ColumnOf, F, type Session, t, Window } from "../../client/index.js";
import { installSpark } from "../../client/local/install.js";
import { PINNED_SPARK_VERSION, sparkVersion } from "../../client/local/settings.js";
import { packagePath } from "../../client/package-root.js";
import { type Accepted, SIGNATURES } from "../../scripts/generate-functions/signatures.js";
import { sources } from "../../scripts/generate-functions/source.js";
import { type Builtin, LEFT_OUT, registryNames, survey } from "../../scripts/generate-functions/survey.js";
import { sessionOn } from "../support/spark.js";
import { AGGREGATES, type Case, SAMPLE_SCHEMA, SCALARS } from "../types/function-results.cases.js";

const functions = F as unknown as Record<string, (...args: unknown[]) => ReturnType<typeof F.col>>;

/** `F` is generated from one release, and older ones lack some of it. */
const isPinned = sparkVersion() === PINNED_SPARK_VERSION;

let spark: Session;
let builtins: Builtin[];
let version: string;

beforeAll(async () => {
  spark = await sessionOn("lightweight");
  const install = await installSpark();
  version = install.sparkVersion;
  builtins = await survey(install, spark);
});

describe.runIf(isPinned)("the list of functions", () => {
  it("is what the generator makes of the pinned Spark", () => {
    for (const [name, text] of Object.entries(sources(builtins, version)))
      expect(readFileSync(packagePath("client", "dataframe", "functions", "generated", name), "utf8")).toBe(text);
  });

  it("has all of the server's, but for those left out with a reason", async () => {
    const missing = (await registryNames(spark)).filter((name) => !(name in F));
    expect(Object.values(LEFT_OUT).flat()).toEqual(expect.arrayContaining(missing));
    expect(Object.keys(F).length).toBeGreaterThan(500);
  });

  it("calls nothing that the server lacks", async () => {
    const listed = new Set((await spark.sql("SHOW SYSTEM FUNCTIONS").collect()).map((row) => row.function));
    const unlisted = Object.keys(recipes).filter((name) => !listed.has(recipes[name].calls ?? name));
    expect(unlisted).toEqual(["product", "timestamp_add", "timestamp_diff", "unwrap_udt"]);
    const [day, later] = [new Date("2024-01-01T00:00:00Z"), new Date("2024-01-01T05:00:00Z")];
    const internal = { a: F.product(3), b: F.timestamp_add("HOUR", 5, day), c: F.timestamp_diff("HOUR", day, later) };
    expect(await spark.range(2).agg(internal).collect()).toEqual([{ a: 9, b: later, c: 5n }]);
    await expect(spark.range(1).select(F.unwrap_udt("id")).schema()).rejects.toThrow(/UserDefinedType/i);
  });
});

describe.runIf(isPinned)("declared result types", () => {
  const columns = Object.entries(SAMPLE_SCHEMA).map(([name, type]) => `CAST(NULL AS ${typeName(type)}) AS \`${name}\``);
  const sample = () => spark.sql(`SELECT ${columns.join(", ")}`);
  const shape = (type: DataType) => typeName(type).replace(/DECIMAL\(\d+,\d+\)/g, "DECIMAL");

  /** Every input is nullable, so a result that is declared not null is so by itself. */
  async function expectTypes(cases: Record<string, Case[]>): Promise<void> {
    const all = Object.entries(cases).flatMap(([name, list]) =>
      list.map(([column, type], index) => ({ label: `${name} ${index}`, column, type })),
    );
    const select = (chosen: typeof all) =>
      sample().select(Object.fromEntries(chosen.map(({ label, column }) => [label, column])));
    const reported = Object.entries(await select(all).schema());
    expect(Object.fromEntries(reported.map(([label, type]) => [label, shape(type)]))).toEqual(
      Object.fromEntries(all.map(({ label, type }) => [label, shape(type)])),
    );
    const [row] = await select(all.filter(({ type }) => type.notNull)).collect();
    expect(Object.keys(row).filter((label) => row[label] === null)).toEqual([]);
  }

  const COLUMN_FOR: Record<Accepted, string> = {
    any: "text",
    number: "decimal",
    amount: "decimal",
    whole: "int",
    text: "text",
    bytes: "text",
    boolean: "flag",
    time: "instant",
    array: "ints",
    map: "map",
    collection: "ints",
    sequence: "ints",
    fractions: "double",
  };

  /** Where Spark wants a constant, or something narrower than the signature says. */
  const ARGUMENTS: Record<string, unknown[]> = {
    array_contains: ["ints", 1],
    array_position: ["ints", 1],
    decode: ["bytes", "UTF-8"],
    ntile: [2],
    timestamp_diff: ["DAY", "instant", "instant"],
    to_csv: ["point"],
    to_json: ["point"],
  };
  const WINDOWED = ["row_number", "rank", "dense_rank", "ntile", "percent_rank", "cume_dist"];

  function exampleOf({ name, required, variadic }: Builtin): ColumnOf {
    const takes = SIGNATURES.get(name)?.takes ?? [];
    const count = variadic ? Math.max(required, takes.length) : required;
    const args = ARGUMENTS[name] ?? Array.from({ length: count }, (_, i) => F.col(COLUMN_FOR[takes[i] ?? "any"]));
    const column = functions[name](...args);
    return WINDOWED.includes(name) ? column.over(Window.orderBy("int")) : column;
  }

  it("are the server's, where they are fixed", async () => {
    const [scalars, aggregates]: Record<string, Case[]>[] = [{}, {}];
    for (const builtin of builtins) {
      const { gives, aggregate } = SIGNATURES.get(builtin.name) ?? {};
      if (typeof gives === "object") (aggregate ? aggregates : scalars)[builtin.name] = [[exampleOf(builtin), gives]];
    }
    await expectTypes(scalars);
    await expectTypes(aggregates);
  });

  it("are the server's, where they depend on the arguments", async () => {
    const dependent = [...SIGNATURES].filter(([, { gives }]) => typeof gives === "string").map(([name]) => name);
    expect(dependent.filter((name) => !(name in SCALARS || name in AGGREGATES))).toEqual([]);
    await expectTypes(SCALARS);
    await expectTypes(AGGREGATES);
  });

  it("follow a plain number's value, as collect shows", async () => {
    const one = F.lit(1).cast(t.int);
    const sums = { int: one.plus(999_999_999), long: one.plus(3_000_000_000), double: one.plus(0.5) };
    expect(await spark.range(1).select(sums).collect()).toEqual([{ int: 1e9, long: 3_000_000_001n, double: 1.5 }]);
  });
});
