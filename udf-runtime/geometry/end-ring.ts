import { HOLE, type Parts, SHELL } from "./parts.js";

/**
 * Makes ring number `index` of a polygon from the vertices added since the last part, less those that close it.
 * `firstPart` is the number of parts before the polygon. Holes are forgotten where the shell was empty.
 */
export function endRing(parts: Parts, index: number, firstPart: number): void {
  const first = parts.offsets[parts.count];
  if (index > 0 && parts.count === firstPart) {
    parts.vertexCount = first;
    return;
  }
  const xy = parts.xy;
  let last = parts.vertexCount - 1;
  while (last > first && xy[2 * last] === xy[2 * first] && xy[2 * last + 1] === xy[2 * first + 1]) last--;
  parts.vertexCount = last + 1;
  parts.endPart(index === 0 ? SHELL : HOLE);
}
