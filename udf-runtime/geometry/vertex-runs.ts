import { vertexBytes } from "./dimensions.js";
import { WKB_LINE_STRING, WKB_POINT, WKB_POLYGON } from "./geometry-type.js";
import { HOLE, LINE, POINT, SHELL } from "./parts.js";

/**
 * Takes a point, line or ring: `count` vertices from byte `at`, each of `vertexBytes(dimensions)` and starting with x
 * and y. `kind` is one of those of `Parts`.
 */
export type RunVisitor = (at: number, count: number, dimensions: number, kind: number) => void;

/** Visits each run of vertices, but no empty one, of the sound ISO WKB at `start`. Gives where the geometry ends. */
export function forEachRun(wkb: DataView, start: number, visit: RunVisitor): number {
  const code = wkb.getUint32(start + 1, true);
  const type = code % 1000;
  const dimensions = (code - type) / 1000;
  let at = start + 5;
  if (type === WKB_POINT) {
    if (!Number.isNaN(wkb.getFloat64(at, true))) visit(at, 1, dimensions, POINT);
    return at + vertexBytes(dimensions);
  }
  if (type === WKB_LINE_STRING) return run(wkb, at, dimensions, LINE, visit);
  const count = wkb.getUint32(at, true);
  at += 4;
  for (let i = 0; i < count; i++) {
    at = type === WKB_POLYGON ? run(wkb, at, dimensions, i === 0 ? SHELL : HOLE, visit) : forEachRun(wkb, at, visit);
  }
  return at;
}

function run(wkb: DataView, at: number, dimensions: number, kind: number, visit: RunVisitor): number {
  const count = wkb.getUint32(at, true);
  if (count > 0) visit(at + 4, count, dimensions, kind);
  return at + 4 + count * vertexBytes(dimensions);
}
