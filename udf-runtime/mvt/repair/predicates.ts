/**
 * The largest magnitude of a coordinate. A difference is then at most 2^25 and a `turn` at most 2^51, which a double
 * holds exactly. A product of two turns may be rounded, and is used only for its sign.
 */
export const MAX_COORDINATE = 2 ** 24;

/**
 * Twice the signed area of the triangle a, b, c: positive where c is left of the line from a to b. Throughout this
 * folder y is taken to point up, so that a ring of positive area runs anticlockwise with its inside on the left.
 */
export function turn(ax: number, ay: number, bx: number, by: number, cx: number, cy: number): number {
  return (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
}

/** `turn` for three vertices of one array. */
export function turnAt(xy: Int32Array, a: number, b: number, c: number): number {
  return turn(xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1], xy[2 * c], xy[2 * c + 1]);
}

/** Whether the edges a-b and c-d cross at one point that is an end of neither. */
export function edgesCross(xy: Int32Array, a: number, b: number, c: number, d: number): boolean {
  return turnAt(xy, a, b, c) * turnAt(xy, a, b, d) < 0 && turnAt(xy, c, d, a) * turnAt(xy, c, d, b) < 0;
}

const KEY_BASE = 4 * MAX_COORDINATE;

/** One number that orders pairs by x and then by y. Both must be from 0 to twice `MAX_COORDINATE`. */
export function pairKey(x: number, y: number): number {
  return x * KEY_BASE + y;
}

export function keyX(key: number): number {
  return Math.floor(key / KEY_BASE);
}

export function keyY(key: number): number {
  return key - keyX(key) * KEY_BASE;
}
