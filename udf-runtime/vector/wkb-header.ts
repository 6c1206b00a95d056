import type { ByteWriter } from "../bytes/byte-writer.js";

/** Starts a geometry in little-endian ISO WKB. */
export function writeHeader(out: ByteWriter, type: number, hasZ: boolean, hasM: boolean): void {
  out.byte(1);
  out.uint32(type + (hasZ ? 1000 : 0) + (hasM ? 2000 : 0));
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
