import { grown } from "../bytes/grow.js";

/** Lines or rings in whole tile units, reused from one feature to the next. A ring does not repeat its first vertex. */
export class Paths {
  xy: Int32Array = new Int32Array(256);
  vertexCount = 0;
  /** 1 where the path is a hole. */
  holes: Uint8Array = new Uint8Array(16);
  /** Path `i` has the vertices from `offsets[i]` up to `offsets[i + 1]`. */
  offsets: Int32Array = new Int32Array(17);
  count = 0;

  clear(): void {
    this.vertexCount = 0;
    this.count = 0;
  }

  addVertex(x: number, y: number): void {
    const at = 2 * this.vertexCount++;
    if (at === this.xy.length) this.xy = grown(this.xy, at + 2);
    this.xy[at] = x;
    this.xy[at + 1] = y;
  }

  /** Adds a vertex to the open path, unless it repeats the last one. */
  lineTo(x: number, y: number): void {
    const last = 2 * this.vertexCount - 2;
    if (this.openLength === 0 || this.xy[last] !== x || this.xy[last + 1] !== y) this.addVertex(x, y);
  }

  /** The vertices added since the last path. */
  get openLength(): number {
    return this.vertexCount - this.offsets[this.count];
  }

  /** Makes a line of the vertices added since the last path, if there are enough. */
  endLine(): void {
    if (this.openLength > 1) this.endPath();
    else this.abandonPath();
  }

  /** Adds a rectangle, wound as a shell. */
  addRectangle(left: number, top: number, right: number, bottom: number): void {
    this.addVertex(left, top);
    this.addVertex(right, top);
    this.addVertex(right, bottom);
    this.addVertex(left, bottom);
    this.endPath();
  }

  /** Makes a path of the vertices added since the last path. */
  endPath(hole = false): void {
    if (this.count === this.holes.length) {
      this.holes = grown(this.holes, this.count + 1);
      this.offsets = grown(this.offsets, this.holes.length + 1);
    }
    this.holes[this.count++] = hole ? 1 : 0;
    this.offsets[this.count] = this.vertexCount;
  }

  /** Forgets the vertices added since the last path. */
  abandonPath(): void {
    this.vertexCount = this.offsets[this.count];
  }
}
