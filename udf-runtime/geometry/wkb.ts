import { grown } from "../bytes/grow.js";
import { InputError } from "../input-error.js";
import { endRing } from "./end-ring.js";
import {
  MAX_NESTING,
  nestedTooDeeply,
  notFinite,
  TYPE_NAMES,
  unsupportedType,
  WKB_COLLECTION,
  WKB_LINE_STRING,
  WKB_MULTI_POINT,
  WKB_POINT,
  WKB_POLYGON,
} from "./geometry-types.js";
import { LINE, type Parts, POINT } from "./parts.js";

const EWKB_Z = 1 << 31;
const EWKB_M = 1 << 30;
const EWKB_SRID = 1 << 29;
const ANY_TYPE = 0;
/** Byte order, type and a count of zero. */
const SMALLEST_GEOMETRY = 9;

class WkbReader {
  /** `view` is kept while calls bring the same array or buffer, since making one costs more than a small polygon. */
  private bytes: Uint8Array = new Uint8Array(0);
  private view: DataView = new DataView(this.bytes.buffer);
  /** Positions in `view`. */
  private start = 0;
  private end = 0;
  private at = 0;
  /** Of the geometry being read. A collection needs neither once its first member has begun. */
  private littleEndian = true;
  private vertexSize = 16;

  read(bytes: Uint8Array, start: number, end: number, into: Parts): void {
    if (bytes !== this.bytes) {
      this.bytes = bytes;
      if (bytes.buffer !== this.view.buffer) this.view = new DataView(bytes.buffer);
    }
    this.start = bytes.byteOffset + start;
    this.end = bytes.byteOffset + end;
    this.at = this.start;
    into.clear();
    this.geometry(into, ANY_TYPE, 0);
    if (this.at < this.end) {
      throw new InputError(
        `WKB goes on after its geometry, from ${this.position(this.at)} of ${end - start}. Pass one geometry only.`,
      );
    }
  }

  private geometry(into: Parts, expected: number, depth: number): void {
    const start = this.at;
    const type = this.header(into, depth);
    if (expected !== ANY_TYPE && type !== expected) {
      throw this.damaged(`has a ${TYPE_NAMES[type]} in place of a ${TYPE_NAMES[expected]}`, start);
    }
    if (type === WKB_POINT) {
      this.point(into);
    } else if (type === WKB_LINE_STRING) {
      this.vertices(into, this.count(this.vertexSize, "vertices"));
      into.endPart(LINE);
    } else if (type === WKB_POLYGON) {
      this.polygon(into);
    } else {
      if (type === WKB_COLLECTION && depth === MAX_NESTING) throw nestedTooDeeply("WKB", this.position(start));
      const member = type === WKB_COLLECTION ? ANY_TYPE : type - WKB_MULTI_POINT + WKB_POINT;
      const count = this.count(SMALLEST_GEOMETRY, "members");
      for (let i = 0; i < count; i++) this.geometry(into, member, depth + 1);
    }
  }

  /** Reads the byte order, the type with its dimensions and any SRID, and gives the plain type. */
  private header(into: Parts, depth: number): number {
    const start = this.at;
    this.need(1);
    const order = this.view.getUint8(this.at++);
    if (order > 1) throw this.damaged(`has ${order} in place of a byte order of 0 or 1`, start);
    this.littleEndian = order === 1;

    const word = this.int32();
    const code = word & (EWKB_SRID - 1);
    const type = code % 1000;
    const isoDimensions = (code - type) / 1000;
    if (type === 0 || type >= TYPE_NAMES.length || isoDimensions > 3) {
      throw this.damaged(`has the unknown geometry type ${code}`, start);
    }
    if (type > WKB_COLLECTION) throw unsupportedType("WKB", this.position(start), type);
    const hasZ = (word & EWKB_Z) !== 0 || (isoDimensions & 1) !== 0;
    const hasM = (word & EWKB_M) !== 0 || (isoDimensions & 2) !== 0;
    this.vertexSize = 16 + (hasZ ? 8 : 0) + (hasM ? 8 : 0);

    if ((word & EWKB_SRID) !== 0) {
      const srid = this.int32();
      if (depth === 0) into.srid = Math.max(srid, 0);
    }
    return type;
  }

  private point(into: Parts): void {
    this.need(this.vertexSize);
    const x = this.view.getFloat64(this.at, this.littleEndian);
    const y = this.view.getFloat64(this.at + 8, this.littleEndian);
    if (Number.isFinite(x) && Number.isFinite(y)) {
      into.addVertex(x, y);
      into.endPart(POINT);
    } else if (!(Number.isNaN(x) && Number.isNaN(y))) {
      throw notFinite("WKB", this.position(this.at));
    }
    this.at += this.vertexSize;
  }

  private polygon(into: Parts): void {
    const firstPart = into.count;
    const count = this.count(4, "rings");
    for (let ring = 0; ring < count; ring++) {
      this.vertices(into, this.count(this.vertexSize, "vertices"));
      endRing(into, ring, firstPart);
    }
  }

  private vertices(into: Parts, count: number): void {
    const { view, littleEndian, vertexSize } = this;
    const end = 2 * (into.vertexCount + count);
    if (end > into.xy.length) into.xy = grown(into.xy, end);
    const xy = into.xy;
    let at = this.at;
    for (let i = 2 * into.vertexCount; i < end; i += 2) {
      const x = view.getFloat64(at, littleEndian);
      const y = view.getFloat64(at + 8, littleEndian);
      if (!(Number.isFinite(x) && Number.isFinite(y))) throw notFinite("WKB", this.position(at));
      xy[i] = x;
      xy[i + 1] = y;
      at += vertexSize;
    }
    into.vertexCount += count;
    this.at = at;
  }

  /** Reads a count of things that take at least `size` bytes each, and checks that so many bytes follow. */
  private count(size: number, things: string): number {
    const count = this.int32() >>> 0;
    if (count * size > this.end - this.at) {
      throw new InputError(
        `WKB counts ${count} ${things} at ${this.position(this.at - 4)}, but ends at ${this.position(this.end)}. ` +
          "Check that the value is whole.",
      );
    }
    return count;
  }

  private int32(): number {
    this.need(4);
    const value = this.view.getInt32(this.at, this.littleEndian);
    this.at += 4;
    return value;
  }

  private need(size: number): void {
    if (this.at + size > this.end) {
      throw new InputError(
        `WKB ends at ${this.position(this.end)}, before its geometry does. Check that the value is whole.`,
      );
    }
  }

  private damaged(fault: string, at: number): InputError {
    return new InputError(`WKB ${fault} at ${this.position(at)}. Check that the value is WKB or EWKB.`);
  }

  private position(at: number): string {
    return `byte ${at - this.start}`;
  }
}

const reader = new WkbReader();

/** Reads WKB or EWKB, skipping Z and M. Errors count bytes from 0 at `start`. */
export function readWkb(bytes: Uint8Array, start: number, end: number, into: Parts): void {
  reader.read(bytes, start, end, into);
}
