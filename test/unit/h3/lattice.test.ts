import fc from "fast-check";
import { cellToBoundary, cellToLatLng, getRes0Cells, latLngToCell } from "h3-js";
import { expect, it } from "vitest";
import { degreesOf, directionOf, minus, plus, times, unit, type Vector } from "../../../udf-runtime/grid/direction.js";
import { H3Grid } from "../../../udf-runtime/h3/h3-grid.js";

const grids = Array.from({ length: 16 }, (_, resolution) => new H3Grid(resolution));
const directionFrom = ([lat, lon]: number[]): Vector => directionOf(lon, lat);
const between = (a: Vector, b: Vector, part: number): Vector => unit(plus(a, times(minus(b, a), part)));

const fraction = fc.noBias(fc.integer({ min: 0, max: 2 ** 30 })).map((whole) => whole / 2 ** 30);
const resolution = fc.noBias(fc.integer({ min: 0, max: 15 }));
const anywhere = fc.tuple(fraction, fraction).map(([x, y]) => directionOf(360 * x, 180 * y - 90));
/** The centres of the base cells include every face's centre and corners, and the middle of every side. */
const landmark = fc.constantFrom(...getRes0Cells()).map((id) => directionFrom(cellToLatLng(id)));

function cellOf(direction: Vector, level: number): string {
  const [lon, lat] = degreesOf(direction);
  return latLngToCell(lat, lon, level);
}

it("places that share a patch share an H3 cell, however near its edge they are", () => {
  fc.assert(
    fc.property(fc.oneof(anywhere, landmark), resolution, fraction, (place, level, part) => {
      const cell = cellOf(place, level);
      const [centre, outline] = [directionFrom(cellToLatLng(cell)), cellToBoundary(cell).map(directionFrom)];
      const cellsByPatch = new Map<number, string>();
      for (const [i, vertex] of outline.entries()) {
        const edge = between(vertex, outline[(i + 1) % outline.length], part);
        for (const reach of [0.5, 0.99, 1 - 1e-5, 1 - 1e-9, 1, 1 + 1e-9, 1 + 1e-5, 1.01, 1.5]) {
          const point = between(centre, edge, reach);
          const patch = grids[level].patchAt(...point, 0);
          if (patch < 0) continue;
          if (!cellsByPatch.has(patch)) cellsByPatch.set(patch, cellOf(point, level));
          if (cellsByPatch.get(patch) !== cellOf(point, level)) return false;
        }
      }
      return true;
    }),
    { seed: 3, numRuns: 600 },
  );
});

it("all that is within the margin of a place in a patch is in its cell", () => {
  let sure = 0;
  fc.assert(
    fc.property(anywhere, anywhere, resolution, (place, aim, level) => {
      const margin = Math.sqrt(grids[level].cellArea) / 20;
      if (grids[level].patchAt(...place, margin) < 0) return true;
      sure++;
      return cellOf(plus(place, times(aim, margin)), level) === cellOf(place, level);
    }),
    { seed: 3, numRuns: 3000 },
  );
  expect(sure).toBeGreaterThan(1500);
});
