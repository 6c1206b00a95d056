import type { ByteWriter } from "../bytes/byte-writer.js";
import { HAS_M, HAS_Z } from "./dimensions.js";

/** Starts a geometry in little-endian ISO WKB. */
export function writeHeader(out: ByteWriter, type: number, hasZ: boolean, hasM: boolean): void {
  out.byte(1);
  out.uint32(type + (hasZ ? 1000 : 0) + (hasM ? 2000 : 0));
}

export function writeHeaderOf(out: ByteWriter, type: number, dimensions: number): void {
  writeHeader(out, type, (dimensions & HAS_Z) !== 0, (dimensions & HAS_M) !== 0);
}

/** Completes the header and the count of a collection at `start`, once its members have been written. */
export function endCollection(out: ByteWriter, start: number, type: number, dimensions: number, count: number): void {
  out.view.setUint32(start + 1, type + 1000 * dimensions, true);
  out.view.setUint32(start + 5, count, true);
}

/** Repeats the first vertex of the ring just written from `start`, unless it ends there. Says whether it did. */
export function closeRing(out: ByteWriter, start: number, vertexBytes: number): boolean {
  const last = out.length - vertexBytes;
  if (last < start) return false;
  const view = out.view;
  const closed =
    view.getFloat64(start, true) === view.getFloat64(last, true) &&
    view.getFloat64(start + 8, true) === view.getFloat64(last + 8, true);
  if (!closed) out.append(out.bytes, start, start + vertexBytes);
  return !closed;
}
