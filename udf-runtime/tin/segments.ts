/** Rounded measures of a point against the segment between the vertices `a` and `b` of `xyz`. */

/** Of the position on the segment that is nearest to the point: 0 at `a` and 1 at `b`. */
export function shareAlong(xyz: Float64Array, a: number, b: number, x: number, y: number): number {
  const dx = xyz[3 * b] - xyz[3 * a];
  const dy = xyz[3 * b + 1] - xyz[3 * a + 1];
  const share = ((x - xyz[3 * a]) * dx + (y - xyz[3 * a + 1]) * dy) / (dx * dx + dy * dy);
  return share > 0 ? Math.min(share, 1) : 0;
}

/** `axis` is 0 for x, 1 for y and 2 for z. Exact at both ends. */
export const between = (xyz: Float64Array, a: number, b: number, share: number, axis: number): number =>
  share === 1 ? xyz[3 * b + axis] : xyz[3 * a + axis] + share * (xyz[3 * b + axis] - xyz[3 * a + axis]);

export function squaredGap(xyz: Float64Array, vertex: number, x: number, y: number): number {
  const dx = xyz[3 * vertex] - x;
  const dy = xyz[3 * vertex + 1] - y;
  return dx * dx + dy * dy;
}

export function squaredDistance(xyz: Float64Array, a: number, b: number, x: number, y: number): number {
  const share = shareAlong(xyz, a, b, x, y);
  const dx = x - xyz[3 * a] - share * (xyz[3 * b] - xyz[3 * a]);
  const dy = y - xyz[3 * a + 1] - share * (xyz[3 * b + 1] - xyz[3 * a + 1]);
  return dx * dx + dy * dy;
}

export const heightAlong = (xyz: Float64Array, a: number, b: number, x: number, y: number): number =>
  between(xyz, a, b, shareAlong(xyz, a, b, x, y), 2);

/** Negative where the angle at `vertex` is obtuse, so that it is nearer to both ends than they are to each other. */
export const cornerProduct = (xyz: Float64Array, a: number, b: number, vertex: number): number =>
  (xyz[3 * a] - xyz[3 * vertex]) * (xyz[3 * b] - xyz[3 * vertex]) +
  (xyz[3 * a + 1] - xyz[3 * vertex + 1]) * (xyz[3 * b + 1] - xyz[3 * vertex + 1]);

/** Twice the signed area of the triangle that the point makes with the segment. */
export const doubleArea = (xyz: Float64Array, a: number, b: number, x: number, y: number): number =>
  (xyz[3 * a] - x) * (xyz[3 * b + 1] - y) - (xyz[3 * a + 1] - y) * (xyz[3 * b] - x);

/** Where the segment from `a` to `b` crosses that from `c` to `d`. It is rounded, but within the boxes of both. */
export function crossingPoint(xyz: Float64Array, a: number, b: number, c: number, d: number): [x: number, y: number] {
  const [before, after] = [c, d].map((end) => Math.abs(doubleArea(xyz, a, b, xyz[3 * end], xyz[3 * end + 1])));
  const share = before + after > 0 ? before / (before + after) : 0.5;
  const along = (axis: number): number => {
    const [at, bt, ct, dt] = [a, b, c, d].map((vertex) => xyz[3 * vertex + axis]);
    const low = Math.max(Math.min(at, bt), Math.min(ct, dt));
    const high = Math.min(Math.max(at, bt), Math.max(ct, dt));
    return Math.min(Math.max(between(xyz, c, d, share, axis), low), high);
  };
  return [along(0), along(1)];
}
