/**
 * Douglas-Peucker, done once for all zooms. Each vertex gets the squared tolerance at which it stops being needed, so
 * simplifying is a comparison. Vertices are x, y and that rank, which starts at 0.
 */

const stack: number[] = [];

/** Ranks below `least` are left at 0, since no zoom keeps them. */
export function rankLine(vertices: Float64Array, start: number, end: number, least: number): void {
  vertices[3 * start + 2] = Number.POSITIVE_INFINITY;
  vertices[3 * (end - 1) + 2] = Number.POSITIVE_INFINITY;
  stack.push(start, end - 1);
  rankSpans(vertices, end, start, least, 0);
}

/** Four vertices always stay, so that a small ring keeps its area. */
export function rankRing(vertices: Float64Array, start: number, end: number, least: number): void {
  vertices[3 * start + 2] = Number.POSITIVE_INFINITY;
  stack.push(start, end);
  rankSpans(vertices, end, start, least, 2);
}

/** The vertex `end` stands for `start`, which closes a ring. The first `keptLevels` of splits rank above every zoom. */
function rankSpans(vertices: Float64Array, end: number, start: number, least: number, keptLevels: number): void {
  stack.push(keptLevels);
  while (stack.length > 0) {
    const levels = stack.pop() as number;
    const last = stack.pop() as number;
    const first = stack.pop() as number;
    if (last - first < 2) continue;
    const a = 3 * first;
    const b = 3 * (last === end ? start : last);
    const ax = vertices[a];
    const ay = vertices[a + 1];
    const dx = vertices[b] - ax;
    const dy = vertices[b + 1] - ay;
    const squaredLength = dx * dx + dy * dy;
    const inverse = squaredLength > 0 ? 1 / squaredLength : 0;

    let furthest = first;
    let most = -1;
    for (let i = first + 1; i < last; i++) {
      const px = vertices[3 * i] - ax;
      const py = vertices[3 * i + 1] - ay;
      const projected = (px * dx + py * dy) * inverse;
      const along = Math.max(0, Math.min(projected, 1));
      const distance = (px - along * dx) * (px - along * dx) + (py - along * dy) * (py - along * dy);
      if (distance > most) {
        most = distance;
        furthest = i;
      }
    }
    if (levels <= 0 && most <= least) continue;

    // A vertex never outlasts the two that it was measured against.
    const ceiling = Math.min(vertices[a + 2], vertices[b + 2]);
    const rank = levels > 0 && most > 0 ? ceiling : Math.min(most, ceiling);
    // Zigzags and spirals split at their very end each time, which is quadratic. Splitting in the middle bounds that.
    const span = last - first;
    const isLopsided = span > 512 && Math.min(furthest - first, last - furthest) < span >> 6;
    const split = isLopsided ? first + (span >> 1) : furthest;
    vertices[3 * split + 2] = rank;
    stack.push(first, split, levels - 1, split, last, levels - 1);
  }
}
