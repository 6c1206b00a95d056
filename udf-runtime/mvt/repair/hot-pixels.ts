import { grown } from "../../bytes/grow.js";
import { sortKeys } from "./key-order.js";
import { keyX, keyY, MAX_COORDINATE, pairKey, turnAt } from "./predicates.js";

/** A set of pixels. The pixel (x, y) reaches from x - 1/2 up to but not including x + 1/2, and likewise in y. */
export class PixelSet {
  count = 0;
  private keys: Float64Array = new Float64Array(256);

  add(x: number, y: number): void {
    if (this.count === this.keys.length) {
      this.settle();
      this.keys = grown(this.keys, 2 * this.count);
    }
    this.keys[this.count++] = pairKey(x + MAX_COORDINATE, y + MAX_COORDINATE);
  }

  /** Orders the pixels by x and then y, and removes repeats. */
  settle(): void {
    const keys = this.keys;
    sortKeys(keys, 0, this.count);
    let kept = 0;
    for (let i = 0; i < this.count; i++) {
      if (kept === 0 || keys[i] !== keys[kept - 1]) keys[kept++] = keys[i];
    }
    this.count = kept;
  }

  x(index: number): number {
    return (keyX(this.keys[index]) - MAX_COORDINATE) | 0;
  }

  y(index: number): number {
    return (keyY(this.keys[index]) - MAX_COORDINATE) | 0;
  }
}

/** Whether the edge a-b has a point in the pixel (x, y). */
export function meetsPixel(xy: Int32Array, a: number, b: number, x: number, y: number): boolean {
  const ax = xy[2 * a];
  const bx = xy[2 * b];
  if ((ax < x && bx < x) || (ax > x && bx > x)) return false;
  const ay = xy[2 * a + 1];
  const by = xy[2 * b + 1];
  if ((ay < y && by < y) || (ay > y && by > y)) return false;
  const dx = bx - ax;
  const dy = by - ay;
  const offset = 2 * (dx * (y - ay) - dy * (x - ax));
  // Of its corners, a pixel owns only the one with the least x and y.
  return Math.abs(offset) < Math.abs(dx) + Math.abs(dy) || offset === dx - dy;
}

/** The x (axis 0) or y (axis 1) of the pixel in which the edges a-b and c-d cross. */
export function crossingPixel(xy: Int32Array, a: number, b: number, c: number, d: number, axis: number): number {
  const before = Math.abs(turnAt(xy, c, d, a));
  const whole = before + Math.abs(turnAt(xy, c, d, b));
  const start = xy[2 * a + axis];
  return start + roundedShare(xy[2 * b + axis] - start, before, whole);
}

/** `length * part / whole`, rounded exactly, with halves going up. */
function roundedShare(length: number, part: number, whole: number): number {
  const product = 2 * length * part;
  if (Math.abs(product) + whole <= Number.MAX_SAFE_INTEGER) return Math.floor((product + whole) / (2 * whole)) | 0;
  // Division of a bigint rounds towards zero, so the quotient is first lifted above it.
  const lift = 2 * MAX_COORDINATE;
  const numerator = BigInt(2 * length) * BigInt(part) + BigInt(2 * lift + 1) * BigInt(whole);
  return Number(numerator / BigInt(2 * whole)) - lift;
}
