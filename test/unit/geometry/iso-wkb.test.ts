import fc from "fast-check";
import { expect, test } from "vitest";
import { vertexBytes } from "../../../udf-runtime/geometry/dimensions.js";
import { readGeometry, WholeGeometry } from "../../../udf-runtime/geometry/geometry.js";
import { Parts } from "../../../udf-runtime/geometry/parts.js";
import { forEachRun } from "../../../udf-runtime/geometry/vertex-runs.js";
import { InputError } from "../../../udf-runtime/input-error.js";
import { geometryForms } from "../../support/vector/geometry-forms.js";

const whole = new WholeGeometry();
const hexOf = (value: string | Uint8Array) => whole.read(value).wkb.written().toString("hex");
const samples = await geometryForms(400);

test("every form of a geometry gives the ISO WKB that GEOS writes, and its SRID", () => {
  for (const { iso, wkt, binary } of samples) {
    expect([hexOf(wkt), whole.srid], wkt).toEqual([iso, 0]);
    expect([hexOf(`SRID=27700;${wkt.toLowerCase()}`), whole.srid], wkt).toEqual([iso, 27700]);
    for (const [hex, srid] of binary) expect([hexOf(Buffer.from(hex, "hex")), whole.srid], wkt).toEqual([iso, srid]);
  }
});

test("the runs of vertices are Shapely's coordinates", () => {
  for (const { wkt, xy } of samples) {
    const { view, length } = whole.read(wkt).wkb;
    const seen: number[] = [];
    const end = forEachRun(view, 0, (start, count, dimensions) => {
      for (let i = 0, at = start; i < count; i++, at += vertexBytes(dimensions)) {
        seen.push(view.getFloat64(at, true), view.getFloat64(at + 8, true));
      }
    });
    expect([seen, end], wkt).toEqual([xy, length]);
  }
});

test.each([
  ["POINT (1 2 3)", "POINT Z (1 2 3)"],
  ["LINESTRING (1 2 3 4, 5 6 7 8)", "LINESTRING ZM (1 2 3 4, 5 6 7 8)"],
  ["MULTIPOINT (EMPTY, 1 2 3)", "MULTIPOINT Z (EMPTY, (1 2 3))"],
  ["POLYGON ((0 0 1, 4 0 2, 0 4 3))", "POLYGON Z ((0 0 1, 4 0 2, 0 4 3, 0 0 1))"],
  ["GEOMETRYCOLLECTIONM (POINT (1 2 3))", "GEOMETRYCOLLECTION M (POINT M (1 2 3))"],
  ["GEOMETRYCOLLECTION (POINT EMPTY, POINT (1 2 3))", "GEOMETRYCOLLECTION Z (POINT EMPTY, POINT Z (1 2 3))"],
])("%s is %s", (loose, strict) => {
  expect(hexOf(loose)).toBe(hexOf(strict));
});

test("a collection with no members keeps its dimensions", () => {
  expect(hexOf("MULTIPOINT Z EMPTY")).toBe("01ec03000000000000");
});

/** Both readers refuse it in the same words, or both take it, and then normalising again changes nothing. */
function expectReadOrRefused(value: string | Uint8Array): void {
  let hex: string;
  try {
    hex = hexOf(value);
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    expect(() => readGeometry(value, new Parts())).toThrow((error as InputError).message);
    return;
  }
  expect(readGeometry(value, new Parts()).srid).toBe(whole.srid);
  expect(hexOf(Buffer.from(hex, "hex"))).toBe(hex);
}

const sample = fc.constantFrom(...samples);
const edits = <T>(piece: fc.Arbitrary<T>) => fc.array(fc.tuple(fc.nat(), piece), { minLength: 1, maxLength: 3 });

test("damaged WKB is read or refused", () => {
  const byte = fc.oneof(fc.nat(8), fc.nat(255), fc.constant(255));
  const damage = fc.property(sample, fc.nat(), edits(byte), ({ binary }, form, changes) => {
    const bytes = Buffer.from(binary[form % binary.length][0], "hex");
    for (const [at, value] of changes) bytes[at % Math.min(bytes.length, 40)] = value;
    expectReadOrRefused(bytes);
  });
  fc.assert(damage, { seed: 1, numRuns: 3000 });
});

test("damaged WKT is read or refused", () => {
  const piece = fc.constantFrom("", "(", ")", ",", " ", " 1 ", "EMPTY", " Z ", "M", "nan", "e", "-", ";", "é", "POINT");
  const damage = fc.property(sample, edits(piece), ({ wkt }, changes) => {
    let text = wkt;
    for (const [at, value] of changes)
      text = text.slice(0, at % wkt.length) + value + text.slice((at % wkt.length) + 1);
    expectReadOrRefused(text);
  });
  fc.assert(damage, { seed: 1, numRuns: 3000 });
});
