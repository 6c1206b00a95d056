import { expect, test } from "vitest";
import { Parts } from "../../../udf-runtime/geometry/parts.js";
import { readWkt } from "../../../udf-runtime/geometry/wkt.js";
import { InputError } from "../../../udf-runtime/input-error.js";
import { describeParts } from "./describe-parts.js";

const parts = new Parts();

function read(text: string): string[] {
  readWkt(text, parts);
  return describeParts(parts);
}

test.each([
  ["POINT (1 2)", ["point 1 2"]],
  ["\tpoint(\n-1.5e2 +.5 ) ", ["point -150 0.5"]],
  ["POINT Z (1 2 3)", ["point 1 2"]],
  ["PointM(1 2 NaN)", ["point 1 2"]],
  ["POINT zm (1 2 3 -inf)", ["point 1 2"]],
  ["LINESTRING (1 2 3 4, 5 6 7 8)", ["line 1 2,5 6"]],
  ["MULTIPOINT (1 2, (3 4), EMPTY)", ["point 1 2", "point 3 4"]],
  ["MULTILINESTRING (EMPTY, (0 0, 1 1, 0 0))", ["line 0 0,1 1,0 0"]],
  ["POLYGON ((0 0, 4 0, 0 4, 0 0), EMPTY, (1 1, 1 2, 2 1, 1 1))", ["shell 0 0,4 0,0 4", "hole 1 1,1 2,2 1"]],
  ["MULTIPOLYGON (((0 0, 4 0, 0 4, 0 0)), EMPTY, (EMPTY, (1 1, 1 2, 2 1, 1 1)))", ["shell 0 0,4 0,0 4"]],
  ["GEOMETRYCOLLECTION (POINT Z (1 2 3), GEOMETRYCOLLECTION (POINT (3 4), POINT EMPTY))", ["point 1 2", "point 3 4"]],
  ["POINT (NaN nan)", []],
  ["polygon z empty", []],
  ["GEOMETRYCOLLECTION EMPTY", []],
])("reads %j", (text, expected) => {
  expect(read(text)).toEqual(expected);
});

test("takes the SRID from EWKT, and forgets it for the next geometry", () => {
  expect(read("srid=27700;POINT(1 2)")).toEqual(["point 1 2"]);
  expect(parts.srid).toBe(27700);
  read("POINT(1 2)");
  expect(parts.srid).toBe(0);
});

test("collections nest 64 deep and no deeper", () => {
  const nested = (depth: number) => `${"GEOMETRYCOLLECTION(".repeat(depth)}POINT(1 2)${")".repeat(depth)}`;
  expect(read(nested(64))).toEqual(["point 1 2"]);
  expect(() => read(nested(65))).toThrow("more than 64 deep at character 1217");
});

test.each([
  ["", "ends at character 1, where it needs a geometry type"],
  ["POINT (1 2", 'ends at character 11, where it needs ")"'],
  ["POINT (1 2) x", '"x" at character 13, where it needs the end of the text'],
  ["POINT (1)", '")" at character 9, where it needs a number'],
  ["POINT (0x10 2)", '"0x10" at character 8'],
  ["POINT Z (1 2)", '")" at character 13, where it needs a number'],
  ["LINESTRING (0 0, 1 1 2 2)", '"2" at character 22, where it needs "," or ")"'],
  ["SRID=x;POINT (1 2)", "needs an SRID"],
  ["SQUARE (1 2)", '"SQUARE" at character 1'],
  ["GEOMETRYCOLLECTION (circularstringz (0 0 0, 1 1 0, 2 0 0))", "a CircularString at character 21"],
  ["POINT (1e999 0)", "vertex at character 8 whose x or y is NaN or infinite"],
  ["LINESTRING (0 0, NaN NaN)", "vertex at character 18"],
])("refuses %j", (text, message) => {
  expect(() => read(text)).toThrow(InputError);
  expect(() => read(text)).toThrow(message);
});
