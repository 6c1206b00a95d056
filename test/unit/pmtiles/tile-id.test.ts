import fc from "fast-check";
import { zxyToTileId } from "pmtiles";
import { expect, test } from "vitest";
import { InputError } from "../../../udf-runtime/input-error.js";
import { tileAddress, tileId } from "../../../udf-runtime/pmtiles/tile-id.js";

test("ids agree with the pmtiles package as deep as it goes", () => {
  const address = fc
    .nat(26)
    .chain((z) => fc.record({ z: fc.constant(z), x: fc.nat(2 ** z - 1), y: fc.nat(2 ** z - 1) }));
  const property = fc.property(address, ({ z, x, y }) => {
    const id = BigInt(zxyToTileId(z, x, y));
    expect(tileId(z, x, y)).toBe(id);
    expect(tileAddress(id)).toEqual({ z, x, y });
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

// From Python's pmtiles package.
test.each([
  [27, 134217727, 12345, 24019197760980329n],
  [27, 100000001, 99999999, 15762014535636305n],
  [30, 123456789, 987654321, 776650969942899181n],
  [31, 0, 2147483647, 3074457345618258602n],
  [31, 2147483647, 0, 6148914691236517204n],
  [31, 2000000001, 1234567891, 4959478576258369115n],
])("%i/%i/%i has an exact id past 2^53", (z, x, y, id) => {
  expect(tileId(z, x, y)).toBe(id);
  expect(tileAddress(id)).toEqual({ z, x, y });
});

test.each([
  [32, 0, 0, "z is 32"],
  [-1, 0, 0, "z is -1"],
  [3, 8, 0, "x is 8, but at zoom 3 must be a whole number from 0 to 7"],
  [3, 0.5, 0, "x is 0.5"],
  [3, 0, -1, "y is -1"],
])("%d/%d/%d is refused", (z, x, y, message) => {
  expect(() => tileId(z, x, y)).toThrow(InputError);
  expect(() => tileId(z, x, y)).toThrow(message);
});

test("an id outside the 32 zooms is refused", () => {
  expect(() => tileAddress(-1n)).toThrow(InputError);
  expect(() => tileAddress((4n ** 32n - 1n) / 3n)).toThrow(InputError);
});
