import fc from "fast-check";
import { expect, test } from "vitest";
import { Parts } from "../../../udf-runtime/geometry/parts.js";
import { readWkb } from "../../../udf-runtime/geometry/wkb.js";
import { InputError } from "../../../udf-runtime/input-error.js";
import { describeParts } from "./describe-parts.js";

const parts = new Parts();

function read(hex: string): string[] {
  const bytes = Buffer.from(`ffffff${hex}ffff`, "hex").subarray(1);
  readWkb(bytes, 2, bytes.length - 2, parts);
  return describeParts(parts);
}

const word = (value: number) => Buffer.from(Uint32Array.of(value).buffer).toString("hex");
const doubles = (...values: number[]) => Buffer.from(Float64Array.from(values).buffer).toString("hex");
const header = (type: number) => `01${word(type)}`;
const vertices = (...xy: number[]) => word(xy.length / 2) + doubles(...xy);
const holding = (type: number, ...members: string[]) => header(type) + word(members.length) + members.join("");

// Written by GEOS.
const ISO_POINT_ZM = "01B90B0000000000000000F03F000000000000004000000000000008400000000000001040";
const BIG_ENDIAN_POINT_M = "00400000013FF000000000000040000000000000004008000000000000";
const LINE_Z_WITH_SRID =
  "01020000A0E610000002000000000000000000F03F00000000000000400000000000002240" +
  "000000000000084000000000000010400000000000002240";
const COLLECTION =
  "0107000000030000000101000000000000000000F87F000000000000F87F0104000000020000000101000000000000000000F03F" +
  "0000000000000040010100000000000000000008400000000000001040010300000000000000";

test("skips Z and M, whichever way they are flagged", () => {
  expect(read(ISO_POINT_ZM)).toEqual(["point 1 2"]);
  expect(read(BIG_ENDIAN_POINT_M)).toEqual(["point 1 2"]);
  expect(read(header(2002) + word(2) + doubles(1, 2, Number.NaN, 3, 4, Number.NaN))).toEqual(["line 1 2,3 4"]);
});

test("takes the SRID of the outermost geometry only", () => {
  expect(read(LINE_Z_WITH_SRID)).toEqual(["line 1 2,3 4"]);
  expect(parts.srid).toBe(4326);
  expect(read(holding(7, LINE_Z_WITH_SRID))).toEqual(["line 1 2,3 4"]);
  expect(parts.srid).toBe(0);
});

test("each member has its own byte order and dimensions", () => {
  expect(read(holding(4, BIG_ENDIAN_POINT_M, ISO_POINT_ZM, header(1) + doubles(5, 6)))).toEqual([
    "point 1 2",
    "point 1 2",
    "point 5 6",
  ]);
});

test("empty members give no part", () => {
  expect(read(COLLECTION)).toEqual(["point 1 2", "point 3 4"]);
});

test("rings lose their closing vertex, and holes go with an empty shell", () => {
  const hole = vertices(1, 1, 1, 2, 2, 1, 1, 1);
  const whole = holding(3, vertices(0, 0, 4, 0, 0, 4, 0, 0), vertices(), hole);
  const unclosed = holding(3, vertices(5, 5, 6, 5, 5, 6));
  expect(read(holding(6, whole, holding(3, vertices(), hole), unclosed))).toEqual([
    "shell 0 0,4 0,0 4",
    "hole 1 1,1 2,2 1",
    "shell 5 5,6 5,5 6",
  ]);
});

test("a long line outgrows the buffers", () => {
  const xy = Array.from({ length: 5000 }, (_, i) => i / 8);
  read(header(2) + vertices(...xy));
  expect([...parts.xy.subarray(0, 2 * parts.vertexCount)]).toEqual(xy);
});

test("collections nest 64 deep and no deeper", () => {
  const nested = (depth: number) => (header(7) + word(1)).repeat(depth) + holding(4, ISO_POINT_ZM);
  expect(read(nested(64))).toEqual(["point 1 2"]);
  expect(() => read(nested(65))).toThrow("more than 64 deep at byte 576");
});

test.each([
  ["", "ends at byte 0"],
  [header(1) + doubles(1), "ends at byte 13"],
  [`${ISO_POINT_ZM}00`, "from byte 37 of 38"],
  [header(2) + word(0xffffffff), "counts 4294967295 vertices at byte 5, but ends at byte 9"],
  ["504f494e54", "has 80 in place of a byte order of 0 or 1 at byte 0"],
  [header(99), "unknown geometry type 99"],
  [holding(7, holding(1010)), "a CurvePolygon at byte 9"],
  [holding(6, ISO_POINT_ZM), "a Point in place of a Polygon at byte 9"],
  [header(1) + doubles(1, Number.NaN), "vertex at byte 5 whose x or y is NaN or infinite"],
  [header(2) + vertices(0, 0, Number.NaN, Number.NaN), "vertex at byte 25"],
  [header(2) + vertices(Number.POSITIVE_INFINITY, 0), "vertex at byte 9"],
])("refuses %s", (hex, message) => {
  expect(() => read(hex)).toThrow(InputError);
  expect(() => read(hex)).toThrow(message);
});

test("every truncation is an input error", () => {
  fc.assert(
    fc.property(fc.constantFrom(COLLECTION, LINE_Z_WITH_SRID), fc.nat(), (hex, cut) => {
      expect(() => read(hex.slice(0, 2 * (cut % (hex.length / 2))))).toThrow(InputError);
    }),
    { seed: 1, numRuns: 500 },
  );
});
