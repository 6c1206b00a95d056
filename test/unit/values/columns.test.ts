import * as arrow from "apache-arrow";
import fc from "fast-check";
import { expect, it } from "vitest";
import { type DataType, ExactDecimal, GbxError, PreciseDate, t } from "../../../client/index.js";
import { dataOf } from "../../../client/values/build.js";
import { readerOf } from "../../../client/values/rows.js";
import { exact } from "../../support/exact-values.js";
import { column } from "./arbitraries.js";

function valuesOf(data: arrow.Data): unknown[] {
  const read = readerOf(data);
  return Array.from({ length: data.length }, (_, row) => read(row));
}

function throughIpc(data: arrow.Data): unknown[] {
  const table = arrow.tableFromIPC(arrow.tableToIPC(new arrow.Table({ value: new arrow.Vector([data]) })));
  return table.batches.flatMap((batch) => valuesOf(batch.data.children[0]));
}

it("gives back any values of any type, whole, sliced and through an Arrow stream", () => {
  const property = fc.property(column, fc.nat(), ({ type, values }, skip) => {
    const data = dataOf(type, values);
    const start = skip % (values.length + 1);
    expect(exact(valuesOf(data))).toEqual(exact(values));
    expect(exact(valuesOf(data.slice(start, values.length - start)))).toEqual(exact(values.slice(start)));
    expect(exact(throughIpc(data))).toEqual(exact(values));
  });
  fc.assert(property, { seed: 5, numRuns: 400 });
});

it("builds columns that Arrow's own reader understands", () => {
  const read = (type: DataType, values: unknown[]): unknown[] => [...new arrow.Vector([dataOf(type, values)])];
  expect(read(t.string, ["a", undefined, "", "é😀"])).toEqual(["a", null, "", "é😀"]);
  expect(read(t.bigint, [1, null, -(2n ** 63n)])).toEqual([1n, null, -(2n ** 63n)]);
  expect(read(t.boolean, [true, null, false])).toEqual([true, null, false]);
  expect(read(t.timestamp, [new Date(-1)])).toEqual([-1]);
});

it("reads large offsets and dictionaries, sliced", () => {
  const values = ["a", null, "é", "a"];
  for (const type of [new arrow.LargeUtf8(), new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32())]) {
    expect(valuesOf(arrow.vectorFromArray(values, type).data[0].slice(1, 3))).toEqual([null, "é", "a"]);
  }
});

it("takes lenient forms where nothing is lost", () => {
  expect(valuesOf(dataOf(t.decimal(10, 2), [1.5, 7n, "-.25", "1e3", "1.500", new ExactDecimal("2")]))).toEqual([
    "1.50",
    "7.00",
    "-0.25",
    "1000.00",
    "1.50",
    "2.00",
  ]);
  expect(valuesOf(dataOf(t.map(t.string, t.int), [{ a: 1 }]))).toEqual([new Map([["a", 1]])]);
  expect(valuesOf(dataOf(t.struct({ a: t.notNull(t.int), b: t.int }), [{ a: 1 }, null]))).toEqual([
    { a: 1, b: null },
    null,
  ]);
});

it("keeps a variant with more than 255 fields, and its decimals", () => {
  const wide = Object.fromEntries(Array.from({ length: 300 }, (_, index) => [`key ${index}`, "x".repeat(index)]));
  const values = [wide, Object.values(wide), new ExactDecimal("0.12345678901234567890")];
  expect(exact(valuesOf(dataOf(t.variant, values)))).toEqual(exact(values));
});

const circular: unknown[] = [];
circular.push(circular);

it.each<[DataType, unknown, string]>([
  [t.int, 1.5, "The value is 1.5, which does not fit INT."],
  [t.int, 2 ** 31, "from -2147483648 to 2147483647"],
  [t.tinyint, 128, "from -128 to 127"],
  [t.bigint, 2 ** 53, "a safe integer"],
  [t.bigint, 2n ** 63n, "9223372036854775808n"],
  [t.float, 1e39, "too large"],
  [t.double, "1", 'is "1"'],
  [t.string, "a\ud800", "lone surrogate"],
  [t.decimal(4, 2), "1.234", "2 digits before the point and 2 after"],
  [t.decimal(4, 2), 100, "DECIMAL(4,2)"],
  [t.decimal(4, 2), "", "DECIMAL(4,2)"],
  [t.date, new Date(1), "midnight in UTC"],
  [t.date, new PreciseDate(1n), "00:00:00.000001Z"],
  [t.timestamp, new Date(Number.NaN), "an invalid Date"],
  [t.time(3), "01:02:03.0004", "at most 3 decimals"],
  [t.interval("year"), { months: 13 }, "whole years"],
  [t.interval("day", "hour"), { micros: 1n }, "whole hours"],
  [t.geometry(4326), { srid: 0, wkb: new Uint8Array() }, "Its SRID is 0"],
  [t.variant, { a: new Set() }, "cannot hold an instance of Set"],
  [t.variant, circular, "contains itself"],
  [t.notNull(t.int), undefined, "declared not null"],
  [t.struct({ a: t.int }), { b: 1 }, 'It has "b", but the fields are a.'],
  [t.struct({ a: t.int }), Promise.resolve({ a: 1 }), "an instance of Promise"],
  [t.struct({ a: t.array(t.struct({ b: t.int })) }), { a: [{ b: 1 }, { b: "x" }] }, 'a[1].b is "x"'],
  [t.struct({ a: t.map(t.string, t.int) }), { a: { k: true } }, 'a["k"] is true'],
  [t.map(t.int, t.int), new Map([[null, 1]]), "A key of the map is null"],
])("refuses what does not fit (%#)", (type, value, message) => {
  expect(() => dataOf(type, [value])).toThrow(GbxError);
  expect(() => dataOf(type, [value])).toThrow(message);
});
