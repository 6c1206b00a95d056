import type { ByteWriter } from "../../bytes/byte-writer.js";
import {
  WKB_LINE_STRING,
  WKB_MULTI_LINE_STRING,
  WKB_MULTI_POINT,
  WKB_MULTI_POLYGON,
  WKB_POINT,
  WKB_POLYGON,
} from "../../geometry/geometry-type.js";
import { closeRing, writeHeader } from "../../geometry/wkb-output.js";
import { InputError } from "../../input-error.js";
import { groupRings } from "./ring.js";

/** A shape type is one of the first four, plus 10 with Z and optional measures, or plus 20 with measures alone. */
const SHAPE_POINT = 1;
const SHAPE_LINE = 3;
const SHAPE_POLYGON = 5;
const SHAPE_MULTIPOINT = 8;
const SHAPE_MULTIPATCH = 31;
const SHAPE_TYPES = new Set([1, 3, 5, 8, 11, 13, 15, 18, 21, 23, 25, 28, 31]);

const TRIANGLE_STRIP = 0;
const TRIANGLE_FAN = 1;
const INNER_RING = 3;
const FIRST_RING = 4;
const RING = 5;

/** A measure below this means that there is none. */
const NO_MEASURE = -1e38;
/** The shape type and the bounding box. */
const BOX_END = 36;

/** Turns the shapes in a block of records into WKB. */
export class ShapeDecoder {
  private readonly view: DataView;
  /** Where the arrays of the shape at hand start. 0 for those that it lacks. */
  private xy = 0;
  private z = 0;
  private m = 0;
  /** Part `i` has the vertices from `bounds[i]` up to `bounds[i + 1]`. */
  private bounds: number[] = [];

  constructor(bytes: Buffer) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Writes the shape between `start` and `end`. Writes nothing, and gives false, for one with no vertices. */
  write(out: ByteWriter, start: number, end: number): boolean {
    const type = this.countAt(start, end);
    if (type === 0) return false;
    if (!SHAPE_TYPES.has(type)) throw new InputError(`has the unknown shape type ${type}`);
    const family = type === SHAPE_MULTIPATCH ? type : type % 10;
    if (family === SHAPE_POINT) {
      this.locateArrays(type, start + 4, 1, 0, end);
      this.point(out, 0);
      return true;
    }
    if (family === SHAPE_MULTIPOINT) {
      const count = this.countAt(start + BOX_END, end);
      if (count === 0) return false;
      this.locateArrays(type, start + BOX_END + 4, count, 16, end);
      this.open(out, WKB_MULTI_POINT, count);
      for (let vertex = 0; vertex < count; vertex++) this.point(out, vertex);
      return true;
    }

    const parts = this.countAt(start + BOX_END, end);
    const count = this.countAt(start + BOX_END + 4, end);
    if (count === 0) return false;
    const partsAt = start + BOX_END + 8;
    this.locateArrays(type, partsAt + parts * (family === SHAPE_MULTIPATCH ? 8 : 4), count, 16, end);
    this.readBounds(partsAt, parts, count);
    if (family === SHAPE_LINE) this.lines(out);
    else if (family === SHAPE_POLYGON) this.polygons(out);
    else this.patches(out, partsAt + 4 * parts);
    return true;
  }

  private countAt(at: number, end: number): number {
    if (at + 4 > end) throw new InputError("is too short for its shape");
    return this.view.getUint32(at, true);
  }

  /** `rangeBytes` is the room for the least and greatest value in front of the heights, and of the measures. */
  private locateArrays(type: number, xy: number, count: number, rangeBytes: number, end: number): void {
    const hasZ = (type > 10 && type < 20) || type === SHAPE_MULTIPATCH;
    const xyEnd = xy + 16 * count;
    const zEnd = hasZ ? xyEnd + rangeBytes + 8 * count : xyEnd;
    if (zEnd > end) throw new InputError("is too short for its shape");
    this.xy = xy;
    this.z = hasZ ? xyEnd + rangeBytes : 0;
    this.m = 0;
    const m = zEnd + rangeBytes;
    if (type < 10 || m + 8 * count > end) return;
    for (let vertex = 0; vertex < count && this.m === 0; vertex++) {
      if (this.view.getFloat64(m + 8 * vertex, true) >= NO_MEASURE) this.m = m;
    }
  }

  private readBounds(at: number, parts: number, count: number): void {
    if (parts === 0) throw new InputError("has vertices but no parts");
    const bounds: number[] = [];
    for (let part = 0; part < parts; part++) {
      const first = this.view.getUint32(at + 4 * part, true);
      const inOrder = part === 0 ? first === 0 : first >= bounds[part - 1] && first <= count;
      if (!inOrder) throw new InputError("has parts that are out of order");
      bounds.push(first);
    }
    bounds.push(count);
    this.bounds = bounds;
  }

  private dropEmptyParts(): number {
    if (this.bounds.length > 2) this.bounds = this.bounds.filter((bound, i, all) => i === 0 || bound > all[i - 1]);
    return this.bounds.length - 1;
  }

  private lines(out: ByteWriter): void {
    const parts = this.dropEmptyParts();
    if (parts > 1) this.open(out, WKB_MULTI_LINE_STRING, parts);
    for (let part = 0; part < parts; part++) {
      this.open(out, WKB_LINE_STRING, this.bounds[part + 1] - this.bounds[part]);
      this.vertices(out, this.bounds[part], this.bounds[part + 1]);
    }
  }

  private polygons(out: ByteWriter): void {
    if (this.dropEmptyParts() === 1) {
      this.open(out, WKB_POLYGON, 1);
      this.ring(out, 0);
      return;
    }
    const polygons = groupRings(this.view, this.xy, this.bounds);
    if (polygons.length > 1) this.open(out, WKB_MULTI_POLYGON, polygons.length);
    for (const rings of polygons) {
      this.open(out, WKB_POLYGON, rings.length);
      for (const part of rings) this.ring(out, part);
    }
  }

  /** A multipatch becomes a multipolygon, with a polygon for each triangle and for each outer ring. */
  private patches(out: ByteWriter, typesAt: number): void {
    const { bounds } = this;
    const typeOf = (part: number) => this.view.getUint32(typesAt + 4 * part, true);
    this.open(out, WKB_MULTI_POLYGON, 0);
    const countAt = out.length - 4;
    let polygons = 0;
    for (let part = 0; part < bounds.length - 1; ) {
      const type = typeOf(part);
      if (type > RING) throw new InputError(`has the unknown part type ${type}`);
      let next = part + 1;
      if (type === TRIANGLE_STRIP || type === TRIANGLE_FAN) {
        for (let last = bounds[part] + 2; last < bounds[next]; last++, polygons++) {
          this.triangle(out, type === TRIANGLE_FAN ? bounds[part] : last - 2, last - 1, last);
        }
      } else {
        const isHole = (later: number) => later === INNER_RING || (later === RING && type === FIRST_RING);
        while (next < bounds.length - 1 && isHole(typeOf(next))) next++;
        this.open(out, WKB_POLYGON, next - part);
        for (let ring = part; ring < next; ring++) this.ring(out, ring);
        polygons++;
      }
      part = next;
    }
    out.view.setUint32(countAt, polygons, true);
  }

  private triangle(out: ByteWriter, a: number, b: number, c: number): void {
    this.open(out, WKB_POLYGON, 1);
    out.uint32(4);
    for (const vertex of [a, b, c, a]) this.vertices(out, vertex, vertex + 1);
  }

  private point(out: ByteWriter, vertex: number): void {
    writeHeader(out, WKB_POINT, this.z !== 0, this.m !== 0);
    this.vertices(out, vertex, vertex + 1);
  }

  private open(out: ByteWriter, type: number, count: number): void {
    writeHeader(out, type, this.z !== 0, this.m !== 0);
    out.uint32(count);
  }

  private ring(out: ByteWriter, part: number): void {
    const count = this.bounds[part + 1] - this.bounds[part];
    out.uint32(count);
    const start = out.length;
    this.vertices(out, this.bounds[part], this.bounds[part + 1]);
    if (closeRing(out, start, this.vertexBytes())) out.view.setUint32(start - 4, count + 1, true);
  }

  private vertexBytes(): number {
    return 16 + (this.z === 0 ? 0 : 8) + (this.m === 0 ? 0 : 8);
  }

  private vertices(out: ByteWriter, from: number, to: number): void {
    const { view, xy, z, m } = this;
    const stride = this.vertexBytes();
    out.reserve((to - from) * stride);
    const target = out.view;
    let at = out.length;
    for (let vertex = from; vertex < to; vertex++, at += stride) {
      target.setFloat64(at, view.getFloat64(xy + 16 * vertex, true), true);
      target.setFloat64(at + 8, view.getFloat64(xy + 16 * vertex + 8, true), true);
      if (z !== 0) target.setFloat64(at + 16, view.getFloat64(z + 8 * vertex, true), true);
      if (m === 0) continue;
      const measure = view.getFloat64(m + 8 * vertex, true);
      target.setFloat64(at + stride - 8, measure < NO_MEASURE ? Number.NaN : measure, true);
    }
    out.length = at;
  }
}
