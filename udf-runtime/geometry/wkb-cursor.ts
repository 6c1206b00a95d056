import { TYPE_NAMES } from "../../client/catalogue/geometry-names.js";
import { InputError } from "../input-error.js";
import { HAS_M, HAS_Z, vertexBytes } from "./dimensions.js";
import { EWKB_M, EWKB_SRID, EWKB_Z } from "./ewkb.js";
import { WKB_COLLECTION, WKB_MULTI_POINT, WKB_POINT } from "./geometry-type.js";
import { MAX_NESTING, nestedTooDeeply, notFinite, unsupportedType } from "./refusals.js";

/** Byte order, type and a count of zero. */
export const SMALLEST_GEOMETRY = 9;

/** Steps through WKB or EWKB that may be damaged, checking each header and count. Errors count bytes from 0. */
export class WkbCursor {
  /** `view` is kept while calls bring the same array or buffer, since making one costs more than a small polygon. */
  bytes: Uint8Array = new Uint8Array(0);
  view: DataView = new DataView(this.bytes.buffer);
  /** Positions in `view`. */
  at = 0;
  private start = 0;
  private end = 0;
  /** Of the last header. A collection needs none of them once its first member has begun. */
  littleEndian = true;
  dimensions = 0;
  vertexSize = 16;
  /** Of the outermost geometry, or 0. */
  srid = 0;

  open(bytes: Uint8Array, start: number, end: number): void {
    if (bytes !== this.bytes) {
      this.bytes = bytes;
      if (bytes.buffer !== this.view.buffer) this.view = new DataView(bytes.buffer);
    }
    this.start = bytes.byteOffset + start;
    this.end = bytes.byteOffset + end;
    this.at = this.start;
    this.srid = 0;
  }

  expectEnd(): void {
    if (this.at === this.end) return;
    throw new InputError(
      `WKB goes on after its geometry, from ${this.position(this.at)} of ${this.end - this.start}. ` +
        "Pass one geometry only.",
    );
  }

  /** Reads the header of a member of `parent`, and gives its plain type. The outermost's parent is a collection. */
  header(parent: number, depth: number): number {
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
    this.dimensions = isoDimensions | ((word & EWKB_Z) !== 0 ? HAS_Z : 0) | ((word & EWKB_M) !== 0 ? HAS_M : 0);
    this.vertexSize = vertexBytes(this.dimensions);

    if ((word & EWKB_SRID) !== 0) {
      const srid = this.int32();
      if (depth === 0) this.srid = Math.max(srid, 0);
    }
    const member = parent - WKB_MULTI_POINT + WKB_POINT;
    if (parent !== WKB_COLLECTION && type !== member) {
      throw this.damaged(`has a ${TYPE_NAMES[type]} in place of a ${TYPE_NAMES[member]}`, start);
    }
    if (type === WKB_COLLECTION && depth === MAX_NESTING) throw nestedTooDeeply("WKB", this.position(start));
    return type;
  }

  /** Checks the body of a point without passing it, and says whether it has a place. An empty one is NaN, NaN. */
  seesPoint(): boolean {
    this.need(this.vertexSize);
    const x = this.view.getFloat64(this.at, this.littleEndian);
    const y = this.view.getFloat64(this.at + 8, this.littleEndian);
    if (Number.isFinite(x) && Number.isFinite(y)) return true;
    if (Number.isNaN(x) && Number.isNaN(y)) return false;
    throw notFinite("WKB", this.position(this.at));
  }

  /** Reads a count of things that take at least `size` bytes each, and checks that so many bytes follow. */
  count(size: number, things: string): number {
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

  position(at: number): string {
    return `byte ${at - this.start}`;
  }
}
