import { grown } from "../bytes/grow.js";

export const POINT = 0;
export const LINE = 1;
export const SHELL = 2;
/** Belongs to the last shell before it. */
export const HOLE = 3;

/**
 * A geometry of any type, flattened to its points, lines and rings in two dimensions, and reused from one feature to
 * the next. No part is empty, a point is a part of its own, and a ring does not repeat its first vertex.
 */
export class Parts {
  /** 0 where the geometry names none. */
  srid = 0;
  xy: Float64Array = new Float64Array(256);
  vertexCount = 0;
  kinds: Uint8Array = new Uint8Array(16);
  /** Part `i` has the vertices from `offsets[i]` up to `offsets[i + 1]`. */
  offsets: Int32Array = new Int32Array(17);
  count = 0;

  clear(): void {
    this.srid = 0;
    this.vertexCount = 0;
    this.count = 0;
  }

  addVertex(x: number, y: number): void {
    const at = 2 * this.vertexCount++;
    if (at === this.xy.length) this.xy = grown(this.xy, at + 2);
    this.xy[at] = x;
    this.xy[at + 1] = y;
  }

  /** Makes a part of the vertices added since the last part, if there are any. */
  endPart(kind: number): void {
    if (this.vertexCount === this.offsets[this.count]) return;
    if (this.count === this.kinds.length) {
      this.kinds = grown(this.kinds, this.count + 1);
      this.offsets = grown(this.offsets, this.kinds.length + 1);
    }
    this.kinds[this.count++] = kind;
    this.offsets[this.count] = this.vertexCount;
  }
}
