import { grown } from "../bytes/grow.js";
import { HAS_Z, vertexBytes } from "../geometry/dimensions.js";
import { POINT } from "../geometry/parts.js";
import { forEachRun } from "../geometry/vertex-runs.js";
import { InputError } from "../input-error.js";
import { coordinate, MAX_VERTICES, tooManyVertices } from "./limits.js";

/** What a surface is made from. All the breaklines are added first, and then the mass points. */
export class Survey {
  xyz: Float64Array = new Float64Array(3 * 64);
  count = 0;
  /** So many vertices, at the start, belong to breaklines. Their Z is NaN where they have none. */
  lineVertices = 0;
  /** Each is the number of a vertex that a breakline joins to the next. */
  readonly segments: number[] = [];

  /** The lines and rings of some sound ISO WKB. */
  addBreaklines(wkb: DataView): void {
    forEachRun(wkb, 0, (at, count, dimensions, kind) => {
      if (kind === POINT) throw new InputError("it has a point, but a breakline is a line or a polygon.");
      for (let i = 0; i < count; i++) {
        if (i > 0) this.segments.push(this.count - 1);
        this.addFrom(wkb, at + i * vertexBytes(dimensions), dimensions);
      }
      this.lineVertices = this.count;
    });
  }

  /** The points of some sound ISO WKB. */
  addPoints(wkb: DataView): void {
    forEachRun(wkb, 0, (at, _count, dimensions, kind) => {
      if (kind !== POINT) throw new InputError("it has a line or a polygon, which belongs among the breaklines.");
      this.addFrom(wkb, at, dimensions);
      if (!this.hasHeight(this.count - 1)) throw new InputError("it has no Z. A mass point needs a height.");
    });
  }

  add(x: number, y: number, z: number): void {
    if (this.count === MAX_VERTICES) throw tooManyVertices("there are");
    const at = 3 * this.count++;
    if (at === this.xyz.length) this.xyz = grown(this.xyz, at + 3);
    this.xyz[at] = coordinate(x);
    this.xyz[at + 1] = coordinate(y);
    this.xyz[at + 2] = Number.isNaN(z) ? z : coordinate(z);
  }

  hasHeight(vertex: number): boolean {
    return !Number.isNaN(this.xyz[3 * vertex + 2]);
  }

  hasHeights(segment: number): boolean {
    return this.hasHeight(segment) && this.hasHeight(segment + 1);
  }

  /** Without the vertices that have no Z, or the segments that end at one. */
  measured(): Survey {
    const kept = new Survey();
    const joined = new Set(this.segments.filter((segment) => this.hasHeights(segment)));
    for (let vertex = 0; vertex < this.count; vertex++) {
      if (!this.hasHeight(vertex)) continue;
      if (joined.has(vertex)) kept.segments.push(kept.count);
      kept.add(this.xyz[3 * vertex], this.xyz[3 * vertex + 1], this.xyz[3 * vertex + 2]);
      if (vertex < this.lineVertices) kept.lineVertices = kept.count;
    }
    return kept;
  }

  private addFrom(wkb: DataView, at: number, dimensions: number): void {
    const z = dimensions & HAS_Z ? wkb.getFloat64(at + 16, true) : Number.NaN;
    this.add(wkb.getFloat64(at, true), wkb.getFloat64(at + 8, true), z);
  }
}
