import { Table, Vector } from "apache-arrow";
import { expect, it } from "vitest";
import { orderedSchema, typeName } from "../../../client/catalogue/types.js";
import { csvLines, jsonLines } from "../../../client/display/result-text.js";
import {
  CalendarInterval,
  DayTimeInterval,
  ExactDecimal,
  PreciseDate,
  t,
  YearMonthInterval,
} from "../../../client/index.js";
import { dataOf } from "../../../client/values/build.js";

it("quotes a struct's names, and keeps their order even where they are numbers", () => {
  const fields = orderedSchema([
    ["a`b", t.interval("hour", "minute")],
    ["2", t.geometry("any")],
    ["1", t.time(3)],
  ]);
  expect(typeName(t.struct(fields))).toBe("STRUCT<`a``b`: INTERVAL HOUR TO MINUTE, `2`: GEOMETRY(ANY), `1`: TIME(3)>");
});

it("spells intervals and microseconds in ISO 8601", () => {
  const values = [
    new YearMonthInterval(-14),
    new DayTimeInterval(-500_000n),
    new DayTimeInterval(0n),
    new CalendarInterval(1, -2, 3_660_000_001n),
    new PreciseDate(-1n),
  ];
  expect(JSON.parse(JSON.stringify(values))).toEqual([
    "P-1Y-2M",
    "PT-0.5S",
    "PT0S",
    "P1M-2DT1H1M0.000001S",
    "1969-12-31T23:59:59.999999Z",
  ]);
});

it("prints intervals, times, variants and geometries as JSON and CSV", () => {
  const table = new Table({
    span: new Vector([dataOf(t.interval("day", "second"), [{ micros: 90_000_000_000n }])]),
    at: new Vector([dataOf(t.time(), ["01:02:03.25"])]),
    v: new Vector([dataOf(t.variant, [[2n ** 64n, new ExactDecimal("0.12345678901234567891"), new PreciseDate(1n)]])]),
    g: new Vector([dataOf(t.geometry(0), [{ srid: 0, wkb: Uint8Array.of(1, 255) }])]),
  });
  expect([...jsonLines(table)]).toEqual([
    '{"span":"P1DT1H","at":"01:02:03.25","v":[18446744073709551616,0.12345678901234567891,"1970-01-01T00:00:00.000001Z"],"g":{"srid":0,"wkb":"01ff"}}\n',
  ]);
  expect([...csvLines(table)][1]).toBe(
    'P1DT1H,01:02:03.25,"[18446744073709551616,0.12345678901234567891,""1970-01-01T00:00:00.000001Z""]","{""srid"":0,""wkb"":""01ff""}"\n',
  );
});
