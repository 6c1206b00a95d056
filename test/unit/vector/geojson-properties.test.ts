import { describe, expect, it } from "vitest";
import { collection, feature } from "./fixtures.js";
import { read, scratch } from "./reading.js";

const { write } = scratch();
const readFeatures = (...features: string[]) => read("geojson", write("a.geojson", collection(features)));
const micros = (iso: string, extra = 0n) => BigInt(Date.parse(iso)) * 1000n + extra;

describe("types", () => {
  const cases: [values: string[], type: string, expected: unknown[]][] = [
    [["true", "null", "false"], "BOOLEAN", [true, null, false]],
    [["-2147483648", "2147483647"], "INT", [-2147483648, 2147483647]],
    [["1", "2147483648"], "BIGINT", [1n, 2147483648n]],
    [["9007199254740993", "-9223372036854775808"], "BIGINT", [2n ** 53n + 1n, -(2n ** 63n)]],
    [["1", "3000000000", "1.0", "1e3"], "DOUBLE", [1, 3e9, 1, 1000]],
    [["100000000000000000000", "NaN"], "DOUBLE", [1e20, Number.NaN]],
    [["9007199254740993", "0.5"], "STRING", ["9007199254740993", "0.5"]],
    [["9223372036854775808"], "STRING", ["9223372036854775808"]],
    [["1.50", "true", '"x"'], "STRING", ["1.50", "true", "x"]],
    [['"007"', '""'], "STRING", ["007", ""]],
    [["null"], "STRING", [null]],
    [['"a\\n\\"\\ud83d\\uddfc"', '"\\ud83d!"'], "STRING", ['a\n"🗼', "\ufffd!"]],
    [['"2024-02-29"', '"1969\\/12\\/31"', '"0000-00-00"', '""'], "DATE", ["2024-02-29", "1969-12-31", null, null]],
    [['"2024-02-29"', '"2023-02-29"', '""'], "STRING", ["2024-02-29", "2023-02-29", ""]],
    [['"2020-01-02T03:04:05.123456789Z"'], "STRING", ["2020-01-02T03:04:05.123456789Z"]],
    [["[1, 2]", "[]", "null"], "ARRAY<INT>", [[1, 2], [], null]],
    [["[1]", "[0.5]"], "ARRAY<DOUBLE>", [[1], [0.5]]],
    [['["a", "2020-01-02"]'], "ARRAY<STRING>", [["a", "2020-01-02"]]],
    [['["a", 1]', "[[1], null]"], "STRING", ['["a",1]', "[[1],null]"]],
    [['["a"]', '"b"'], "STRING", ['["a"]', "b"]],
    [['{ "a b": [ 9007199254740993 ], "c": "\\u00e9" }'], "STRING", ['{"a b":[9007199254740993],"c":"é"}']],
  ];

  it.each(cases)("reads %j as %s", async (values, type, expected) => {
    const table = await readFeatures(...values.map((value) => feature(`{"v":${value}}`)));
    expect(table.schema).toEqual([`v ${type}`]);
    expect(table.column("v")).toEqual(expected);
  });

  it("reads timestamps as instants, in UTC where they have no zone", async () => {
    const instants = new Map([
      ["2020-01-02T03:04:05Z", micros("2020-01-02T03:04:05Z")],
      ["2020-01-02 03:04:05", micros("2020-01-02T03:04:05Z")],
      ["2020-01-02T03:04:05.123456000+05:30", micros("2020-01-01T21:34:05Z", 123456n)],
      ["1900/01/02 03:04:05.5-08", micros("1900-01-02T11:04:05.500Z")],
      ["2020-01-02", micros("2020-01-02T00:00:00Z")],
      ["0000-00-00 00:00:00", null],
    ]);
    const table = await readFeatures(...[...instants.keys()].map((text) => feature(`{"v":"${text}"}`)));
    expect(table.schema).toEqual(["v TIMESTAMP"]);
    expect(table.column("v")).toEqual([...instants.values()]);
  });
});

describe("columns", () => {
  it("matches properties by name, across features and files", async () => {
    const first = write("1.geojson", collection([feature('{"a":1,"b":1}'), feature('{"b":2,"a":2,"a":3}')]));
    const second = write("2.geojsonl", feature('{"c":true,"b":"x"}'));
    const table = await read("geojson", [first, second], { columns: ["c", "b", "a"] });
    expect(table.schema).toEqual(["a INT", "b STRING", "c BOOLEAN"]);
    expect(table.rows.map(Object.values)).toEqual([
      [null, "1", 1],
      [null, "2", 3],
      [true, "x", null],
    ]);
  });

  it("keeps the values of names that clash", async () => {
    const { rows } = await readFeatures(feature('{"name":0,"Name":1,"geom_0":2,"__proto__":3,"":4}'));
    const expected = ["name", "Name_1", "geom_0_1", "__proto__", "field_4"];
    expect(Object.entries(rows[0]).slice(0, -3)).toEqual(expected.map((name, i) => [name, i]));
  });

  it("keeps a feature's own id, first", async () => {
    const table = await readFeatures(feature('{"a":1}'), feature('{"a":2}', "null", '"id":7,'));
    expect(table.schema).toEqual(["id INT", "a INT"]);
    expect(table.column("id")).toEqual([null, 7]);
  });

  it("gives the id a column beside the property of that name only where they differ", async () => {
    const same = feature('{"id":"a"}', "null", '"id":"a",');
    expect((await readFeatures(same)).schema).toEqual(["id STRING"]);
    expect((await readFeatures(same, feature('{"id":"b"}', "null", '"id":"c",'))).rows).toMatchObject([
      { id_1: "a", id: "a" },
      { id_1: "c", id: "b" },
    ]);
  });
});
