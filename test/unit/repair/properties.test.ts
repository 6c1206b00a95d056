import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { MAX_COORDINATE } from "../../../udf-runtime/mvt/repair/polygon-repair.js";
import { invalidReason } from "../../support/tiling/validity.js";
import { area, edgesOf, type Ring, repair, toMultiPolygon, type Vertex } from "./rings.js";

/** Snap rounding moves an edge by at most half a pixel's diagonal. */
const CLEARANCE = 0.71;

function ringsWithin(min: number, max: number, longest: number): fc.Arbitrary<Ring[]> {
  const vertex = fc.tuple(fc.integer({ min, max }), fc.integer({ min, max }));
  const ring = fc.record({ vertices: fc.array(vertex, { maxLength: longest, size: "max" }), hole: fc.boolean() });
  return fc.array(ring, { minLength: 1, maxLength: 4 });
}

function winding(rings: Ring[], [x, y]: Vertex): number {
  let sum = 0;
  for (const [a, b] of rings.flatMap(edgesOf)) {
    if (a[1] <= y !== b[1] <= y && a[0] + ((y - a[1]) / (b[1] - a[1])) * (b[0] - a[0]) > x) sum += b[1] > a[1] ? 1 : -1;
  }
  return sum;
}

function distanceToEdge([x, y]: Vertex, [a, b]: [Vertex, Vertex]): number {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const along = Math.min(1, Math.max(0, ((x - a[0]) * dx + (y - a[1]) * dy) / (dx * dx + dy * dy || 1)));
  return Math.hypot(a[0] + along * dx - x, a[1] + along * dy - y);
}

describe.each([
  { min: 0, max: 4, longest: 8 },
  { min: -4, max: 8, longest: 8 },
  { min: -80, max: 120, longest: 25 },
  { min: -MAX_COORDINATE, max: MAX_COORDINATE, longest: 12 },
])("random rings from $min to $max", ({ min, max, longest }) => {
  const anyRings = ringsWithin(min, max, longest);
  const runs = { seed: 7, numRuns: 200 };

  test("become valid polygons, wound as MVT asks, with no vertex twice in a ring", () => {
    const property = fc.property(anyRings, (rings) => {
      const repaired = repair(rings);
      expect(invalidReason(toMultiPolygon(repaired))).toBeUndefined();
      expect(repaired.map((ring) => Math.sign(area(ring)))).toEqual(repaired.map((ring) => (ring.hole ? -1 : 1)));
      expect(repaired.filter(({ vertices }) => new Set(vertices.map(String)).size < vertices.length)).toEqual([]);
    });
    fc.assert(property, runs);
  });

  test("cover the points that more shells than holes wind round", () => {
    const place = (share: number) => min + (share % 1) * (max - min);
    const samples = Array.from({ length: 60 }, (_, i): Vertex => [place(i * 0.754877), place(i * 0.56984)]);
    let insideCount = 0;
    const property = fc.property(anyRings, (rings) => {
      const repaired = repair(rings);
      const edges = rings.flatMap(edgesOf);
      const shells = rings.filter((ring) => !ring.hole);
      const holes = rings.filter((ring) => ring.hole);
      for (const sample of samples) {
        if (edges.some((edge) => distanceToEdge(sample, edge) < CLEARANCE)) continue;
        const inside = Math.abs(winding(shells, sample)) > Math.abs(winding(holes, sample));
        expect(winding(repaired, sample)).toBe(inside ? 1 : 0);
        if (inside) insideCount++;
      }
    });
    fc.assert(property, runs);
    expect(insideCount).toBeGreaterThan(0);
  });

  test("keep their areas when repaired again, and whatever their order", () => {
    const property = fc.property(anyRings, (rings) => {
      const repaired = repair(rings);
      const asInput = repaired.map(({ vertices, hole }) => ({
        vertices: hole ? vertices.toReversed() : vertices,
        hole,
      }));
      expect(repair(asInput).map(area).sort()).toEqual(repaired.map(area).sort());
      expect(repair(rings.toReversed()).map(area).sort()).toEqual(repaired.map(area).sort());
    });
    fc.assert(property, runs);
  });
});
