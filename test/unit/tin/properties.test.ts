import cdt2d from "cdt2d";
import fc from "fast-check";
import { expect, it } from "vitest";
import { canonical, distanceToSegment, hullArea, keyOf, meshFaults, type Point } from "../../support/tin/checks.js";
import { tinInputs } from "../../support/tin/inputs.js";
import { surfaceOf, trianglesOf } from "./meshing.js";

const runs = (numRuns: number) => ({ seed: 7, numRuns });

const fine = fc.noBias(fc.integer({ min: 0, max: 2 ** 30 })).map((value) => value / 2 ** 20);
const scattered = fc.array(fc.tuple(fine, fine, fine), { minLength: 20, maxLength: 200, size: "max" });

it.each([undefined, "NONENCROACHING", "MIDPOINT"] as const)(
  "the mesh covers the hull once, holds every vertex and breakline, and is Delaunay (finder %s)",
  (finder) => {
    const check = (input) => {
      const given = [...input.points, ...input.lines.flat()];
      const triangles = trianglesOf(input, { finder });
      if (given.length === 0 || hullArea(given) === 0n) return void expect(triangles).toEqual([]);
      const stray = 2 ** -40 * Math.max(...given.flatMap(([x, y]) => [Math.abs(x), Math.abs(y)]));
      expect(meshFaults(triangles, input.lines, finder !== undefined, stray)).toEqual([]);
      const used = new Set(triangles.flat().map(keyOf));
      expect(given.filter((point) => !used.has(keyOf(point)))).toEqual([]);
    };
    fc.assert(fc.property(tinInputs, check), runs(150));
  },
);

it("a plane is reproduced, at the vertices that are added and between them", () => {
  const check = (input, finder, weights) => {
    const [known] = [...input.points, ...input.lines.flat()];
    const plane = (x, y) => known[2] + 2 * (x - known[0]) - 3 * (y - known[1]);
    const surface = surfaceOf(input, { finder });
    for (const [a, b, c] of trianglesOf(input, { finder }).slice(0, 200)) {
      expect(Math.abs(a[2] - plane(a[0], a[1]))).toBeLessThan(1e-5);
      expect(surface.heightAt(a[0], a[1])).toBe(a[2]);
      const [x, y] = [0, 1].map(
        (axis) => a[axis] + weights[0] * (b[axis] - a[axis]) + weights[1] * (c[axis] - a[axis]),
      );
      expect(Math.abs(surface.heightNear(x, y) - plane(x, y))).toBeLessThan(1e-5);
    }
  };
  const weight = fc.constantFrom(0, 0.1, 0.25, 0.5);
  fc.assert(
    fc.property(tinInputs, fc.constantFrom(undefined, "NONENCROACHING"), fc.tuple(weight, weight), check),
    runs(100),
  );
});

it("in general position the triangles are cdt2d's", () => {
  const check = (points: Point[]) => {
    // Sorted by x, a path cannot cross itself.
    const line = points.slice(0, 8).sort((p, q) => p[0] - q[0]);
    const all = [...line, ...points.slice(8)];
    const edges = line.slice(1).map((_, i) => [i, i + 1]);
    const expected = cdt2d(
      all.map(([x, y]) => [x, y]),
      edges,
    ).map((corners) => corners.map((i) => all[i]));
    expect(canonical(trianglesOf({ points: points.slice(8), lines: [line] }))).toEqual(canonical(expected));
  };
  fc.assert(fc.property(scattered, check), runs(50));
});

it("the order of the points changes neither the triangles nor their order", () => {
  const check = ({ points }) =>
    void expect(trianglesOf({ points: points.toReversed(), lines: [] })).toEqual(trianglesOf({ points, lines: [] }));
  fc.assert(fc.property(tinInputs, check), runs(50));
});

it("merging keeps each point that is no nearer than the tolerance to an earlier one that was kept", () => {
  const check = (points: Point[], mergeTolerance: number) => {
    const kept: Point[] = [];
    for (const p of points) if (kept.every((q) => Math.hypot(p[0] - q[0], p[1] - q[1]) >= mergeTolerance)) kept.push(p);
    const used = new Set(trianglesOf({ points, lines: [] }, { mergeTolerance }).flat().map(String));
    expect(used).toEqual(new Set(kept.length < 3 ? [] : kept.map(String)));
  };
  fc.assert(fc.property(scattered, fc.constantFrom(1, 30, 200, 5000), check), runs(50));
});

it("snapping gives a point the height of the nearest breakline within the tolerance", () => {
  const check = (all: Point[], snapTolerance: number) => {
    const lines = [0, 1, 2, 3, 4].map((z): Point[] => all.slice(2 * z, 2 * z + 2).map(([x, y]) => [x, y, -z]));
    const surface = surfaceOf({ points: all.slice(10), lines }, { snapTolerance });
    for (const point of all.slice(10)) {
      const distances = lines.map(([a, b]) => distanceToSegment(point, a, b));
      const nearest = distances.indexOf(Math.min(...distances));
      expect(surface.heightAt(point[0], point[1])).toBeCloseTo(
        distances[nearest] <= snapTolerance ? -nearest : point[2],
        9,
      );
    }
  };
  fc.assert(fc.property(scattered, fc.constantFrom(5, 100, 1e9), check), runs(50));
});
