import { expect, test } from "vitest";
import { InputError } from "../../../udf-runtime/input-error.js";
import { MAX_COORDINATE } from "../../../udf-runtime/mvt/repair/polygon-repair.js";
import { invalidReason } from "../../support/tiling/validity.js";
import { area, type Ring, repair, toMultiPolygon, type Vertex } from "./rings.js";

function shell(text: string): Ring {
  return { vertices: text.split(",").map((vertex) => vertex.trim().split(" ").map(Number) as Vertex), hole: false };
}

const hole = (ring: Ring): Ring => ({ ...ring, hole: true });
const box = (x: number, y: number, size: number) =>
  shell(`${x} ${y}, ${x + size} ${y}, ${x + size} ${y + size}, ${x} ${y + size}`);

test("the independent check refuses what the OGC does", () => {
  expect(invalidReason(toMultiPolygon([shell("0 0, 4 4, 4 0, 0 4")]))).toBe("Self-intersection at (2,2)");
  expect(invalidReason(toMultiPolygon([box(0, 0, 4), hole(shell("0 2, 2 1, 4 2, 2 3"))]))).toMatch("disconnected");
  expect(invalidReason(toMultiPolygon([shell("0 0, 1 1")]))).toMatch("Too few points");
});

test.each<[string, Ring[], number[]]>([
  ["a line, a point and a flat ring vanish", [shell("0 0, 5 5"), shell("1 1"), shell("0 0, 2 2, 7 7, 2 2")], []],
  ["a hole alone vanishes", [hole(box(0, 0, 4))], []],
  ["a hole as large as its shell leaves nothing", [box(0, 0, 4), hole(box(0, 0, 4))], []],
  ["both lobes of a bow tie survive", [shell("0 0, 4 4, 4 0, 0 4")], [4, 4]],
  ["a crossing goes to the nearest point, halves up", [shell("0 0, 3 3, 3 0, 0 3")], [3, 1.5]],
  ["a hole outside its shell vanishes", [box(0, 0, 4), hole(box(6, 0, 2))], [16]],
  ["a hole across its shell becomes a notch", [box(0, 0, 4), hole(box(3, 1, 2))], [14]],
  ["an island in a lake stays", [box(4, 4, 2), hole(box(2, 2, 6)), box(0, 0, 10)], [100, -36, 4]],
  ["overlapping shells unite", [box(0, 0, 4), box(2, 2, 4)], [28]],
  ["shells that share an edge unite", [box(0, 0, 4), box(4, 1, 2)], [20]],
  ["shells that share a corner stay apart", [box(0, 0, 4), box(4, 4, 2)], [16, 4]],
  ["a hole that cuts its shell in two makes two", [box(0, 0, 4), hole(shell("0 2, 2 1, 4 2, 2 3"))], [6, 6]],
  ["a shell that touches itself gains a hole", [shell("0 0, 3 0, 2 2, 4 2, 3 0, 6 0, 6 6, 0 6")], [36, -2]],
  ["holes that touch stay two", [box(0, 0, 6), hole(box(1, 1, 2)), hole(box(3, 3, 2))], [36, -4, -4]],
  ["a bridge along the clip box goes", [shell("0 0, 9 0, 9 3, 7 3, 7 0, 2 0, 2 2, 0 2")], [4, 6]],
])("%s", (_, rings, areas) => {
  const repaired = repair(rings);
  expect(repaired.map(area)).toEqual(areas);
  expect(invalidReason(toMultiPolygon(repaired))).toBeUndefined();
});

test("repeated vertices and spikes go", () => {
  expect(repair([shell("0 0, 0 0, 4 0, 9 0, 4 0, 4 4, 7 7, 4 4, 0 4, 0 0")])).toEqual([box(0, 0, 4)]);
});

test("a shell that rounding turned over is turned back", () => {
  expect(repair([shell("4 0, 0 0, 0 4")])).toEqual([shell("4 0, 0 4, 0 0")]);
});

test("clean rings keep their vertices and their first, however close they come", () => {
  const outer = shell("100 1, 100 50, 0 50, 0 0");
  expect(repair([outer, hole(shell("90 9, 80 9, 90 1"))])).toEqual([outer, hole(shell("90 9, 90 1, 80 9"))]);
});

test("a crossing at the limit of the coordinates is rounded exactly", () => {
  // The diagonals of this square cross at (-1/2, -1/2).
  const [low, high] = [-MAX_COORDINATE, MAX_COORDINATE - 1];
  expect(repair([shell(`${low} ${low}, ${high} ${high}, ${high} ${low}, ${low} ${high}`)])).toEqual([
    shell(`${low} ${low}, 0 0, ${low} ${high}`),
    shell(`0 0, ${high} ${low}, ${high} ${high}`),
  ]);
});

test("a coordinate past the limit is refused", () => {
  expect(() => repair([box(0, 0, MAX_COORDINATE + 1)])).toThrow(InputError);
});

test("twenty thousand holes find their shells", () => {
  const holes = Array.from({ length: 20_000 }, (_, i) => hole(box(2 + 5 * (i % 200), 2 + 5 * Math.floor(i / 200), 2)));
  const crossing = shell("0 600, 4 604, 4 600, 0 604");
  const polygons = toMultiPolygon(repair([...holes, box(0, 0, 500), box(501, 0, 500), crossing]));
  expect(polygons.map((rings) => rings.length)).toEqual([10_001, 1, 1, 10_001]);
});
