import { grown } from "../../bytes/grow.js";
import { InputError } from "../../input-error.js";
import type { Paths } from "../paths.js";
import { MAX_COORDINATE, turn, turnAt } from "./predicates.js";

/**
 * Copies rings without their repeated vertices, spikes and vertices in line with their neighbours, and without the
 * rings that this leaves with fewer than three. No winding number changes.
 */
export function pruneRings(rings: Paths, into: Paths): void {
  into.clear();
  if (into.xy.length < 2 * rings.vertexCount) into.xy = grown(into.xy, 2 * rings.vertexCount);
  for (let ring = 0; ring < rings.count; ring++) {
    const start = into.vertexCount;
    const openEnd = pruneAlong(rings.xy, rings.offsets[ring], rings.offsets[ring + 1], into.xy, start);
    const end = pruneAtJoin(into.xy, start, openEnd);
    if (end - start < 3) continue;
    into.vertexCount = end;
    into.endPath(rings.holes[ring] === 1);
  }
}

/** Prunes as if the ring were a line, writing to `xy` from vertex `start`. Gives the end of what it wrote. */
function pruneAlong(source: Int32Array, from: number, to: number, xy: Int32Array, start: number): number {
  const first = 2 * start;
  let at = first;
  for (let i = from; i < to; i++) {
    const x = source[2 * i];
    const y = source[2 * i + 1];
    if (Math.abs(x) > MAX_COORDINATE || Math.abs(y) > MAX_COORDINATE) throw outOfRange(x, y);
    while (at >= first + 4 && turn(xy[at - 4], xy[at - 3], xy[at - 2], xy[at - 1], x, y) === 0) at -= 2;
    if (at > first && xy[at - 2] === x && xy[at - 1] === y) continue;
    xy[at++] = x;
    xy[at++] = y;
  }
  return at >> 1;
}

/** Prunes where the ring's end meets its start, and gives its new end. */
function pruneAtJoin(xy: Int32Array, start: number, end: number): number {
  let first = start;
  let last = end - 1;
  while (last - first >= 2) {
    if (turnAt(xy, last - 1, last, first) === 0) last--;
    else if (turnAt(xy, last, first, first + 1) === 0) first++;
    else break;
  }
  if (first > start) xy.copyWithin(2 * start, 2 * first, 2 * last + 2);
  return start + last + 1 - first;
}

function outOfRange(x: number, y: number): InputError {
  return new InputError(
    `A polygon reaches (${x}, ${y}) in tile units, past the limit of ${MAX_COORDINATE} either way. ` +
      "Clip it to the tile, or use a smaller extent or buffer.",
  );
}
