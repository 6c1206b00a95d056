import type { ByteWriter } from "../../bytes/byte-writer.js";
import { grown } from "../../bytes/grow.js";
import { HAS_M, HAS_Z, vertexBytes } from "../../geometry/dimensions.js";
import { HOLE, SHELL } from "../../geometry/parts.js";
import { forEachRun } from "../../geometry/vertex-runs.js";

const POINT_SHAPE = 1;
const MULTIPOINT_SHAPE = 8;
/** Any measure below -1e38 means that there is none. */
const NO_MEASURE = -1e39;
const [X, Y, Z, M] = [0, 1, 2, 3];

/** The least and greatest of each of x, y, Z and M. */
class Ranges {
  private readonly least = new Float64Array(4).fill(Infinity);
  private readonly greatest = new Float64Array(4).fill(-Infinity);

  add(axis: number, value: number): void {
    if (value < this.least[axis]) this.least[axis] = value;
    if (value > this.greatest[axis]) this.greatest[axis] = value;
  }

  /** Adds these to `total`, and starts again. */
  moveTo(total: Ranges): void {
    for (let axis = X; axis <= M; axis++) {
      total.least[axis] = Math.min(total.least[axis], this.least[axis]);
      total.greatest[axis] = Math.max(total.greatest[axis], this.greatest[axis]);
      this.least[axis] = Infinity;
      this.greatest[axis] = -Infinity;
    }
  }

  writeBox(out: ByteWriter): void {
    this.write(this.least, X, out);
    this.write(this.least, Y, out);
    this.write(this.greatest, X, out);
    this.write(this.greatest, Y, out);
  }

  writeRange(axis: number, out: ByteWriter): void {
    this.write(this.least, axis, out);
    this.write(this.greatest, axis, out);
  }

  private write(ends: Float64Array, axis: number, out: ByteWriter): void {
    out.float64(this.least[axis] <= this.greatest[axis] ? ends[axis] : 0);
  }
}

/** Turns geometries, all of one kind and none empty, into the contents of a .shp's records. */
export class ShapeEncoder {
  private readonly total = new Ranges();
  private readonly ranges = new Ranges();
  private wkb!: DataView;
  /** Each vertex's x, y, Z and M, and the first vertex of each part. */
  private vertices: Float64Array = new Float64Array(256);
  private count = 0;
  private readonly parts: number[] = [];

  constructor(
    private readonly shapeType: number,
    private readonly hasM: boolean,
  ) {}

  encode(wkb: DataView, start: number, out: ByteWriter): void {
    this.wkb = wkb;
    this.count = 0;
    this.parts.length = 0;
    forEachRun(wkb, start, this.addRun);

    const flatType = this.shapeType % 10;
    const isPoint = flatType === POINT_SHAPE;
    out.uint32(this.shapeType);
    if (!isPoint) {
      this.ranges.writeBox(out);
      if (flatType !== MULTIPOINT_SHAPE) out.uint32(this.parts.length);
      out.uint32(this.count);
      if (flatType !== MULTIPOINT_SHAPE) for (const first of this.parts) out.uint32(first);
    }
    for (let i = 0; i < this.count; i++) {
      out.float64(this.vertices[4 * i + X]);
      out.float64(this.vertices[4 * i + Y]);
    }
    if (this.shapeType - flatType === 10) this.writeAxis(Z, isPoint, out);
    if (this.hasM) this.writeAxis(M, isPoint, out);
    this.ranges.moveTo(this.total);
  }

  /** The end of the file's header: the type, and the ranges of all the shapes. */
  writeSummary(out: ByteWriter): void {
    out.uint32(this.shapeType);
    this.total.writeBox(out);
    this.total.writeRange(Z, out);
    this.total.writeRange(M, out);
  }

  private writeAxis(axis: number, isPoint: boolean, out: ByteWriter): void {
    if (!isPoint) this.ranges.writeRange(axis, out);
    for (let i = 0; i < this.count; i++) {
      const value = this.vertices[4 * i + axis];
      out.float64(axis === M && Number.isNaN(value) ? NO_MEASURE : value);
    }
  }

  /** A shell runs clockwise, and a hole the other way. */
  private readonly addRun = (start: number, count: number, dimensions: number, kind: number): void => {
    const { wkb } = this;
    const size = vertexBytes(dimensions);
    const area = kind === SHELL || kind === HOLE ? ringArea(wkb, start, count, size) : 0;
    const isReversed = kind === SHELL ? area > 0 : area < 0;
    if (4 * (this.count + count) > this.vertices.length) this.vertices = grown(this.vertices, 4 * (this.count + count));
    this.parts.push(this.count);
    for (let i = 0; i < count; i++) {
      const at = start + size * (isReversed ? count - 1 - i : i);
      this.set(X, wkb.getFloat64(at, true));
      this.set(Y, wkb.getFloat64(at + 8, true));
      this.set(Z, dimensions & HAS_Z ? wkb.getFloat64(at + 16, true) : 0);
      this.set(M, dimensions & HAS_M ? wkb.getFloat64(at + size - 8, true) : Number.NaN);
      this.count++;
    }
  };

  private set(axis: number, value: number): void {
    this.vertices[4 * this.count + axis] = value;
    this.ranges.add(axis, value);
  }
}

/** Twice the area, positive where the ring runs counter-clockwise. Measuring from its first vertex keeps the digits. */
function ringArea(wkb: DataView, start: number, count: number, size: number): number {
  const x0 = wkb.getFloat64(start, true);
  const y0 = wkb.getFloat64(start + 8, true);
  let sum = 0;
  for (let at = start + size; at < start + (count - 1) * size; at += size) {
    sum +=
      (wkb.getFloat64(at, true) - x0) * (wkb.getFloat64(at + size + 8, true) - y0) -
      (wkb.getFloat64(at + size, true) - x0) * (wkb.getFloat64(at + 8, true) - y0);
  }
  return sum;
}
