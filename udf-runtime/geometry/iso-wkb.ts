/**
 * Makes sound ISO WKB: little-endian, with no SRID, closed rings, and a finite x and y in all but empty points. Types, Z,
 * M and empties are kept. A collection's header has every dimension that any member has.
 */

import type { ByteWriter } from "../bytes/byte-writer.js";
import { WKB_COLLECTION, WKB_LINE_STRING, WKB_POINT, WKB_POLYGON } from "./geometry-type.js";
import { notFinite } from "./refusals.js";
import { SMALLEST_GEOMETRY, WkbCursor } from "./wkb-cursor.js";
import { closeRing, endCollection, writeHeaderOf } from "./wkb-output.js";

const cursor = new WkbCursor();

/** Appends WKB or EWKB to `out` as sound ISO WKB, and gives its SRID, or 0. Errors count bytes from 0 at `start`. */
export function wkbToIsoWkb(bytes: Uint8Array, start: number, end: number, out: ByteWriter): number {
  cursor.open(bytes, start, end);
  geometry(out, WKB_COLLECTION, 0);
  cursor.expectEnd();
  return cursor.srid;
}

/** Gives its dimensions. */
function geometry(out: ByteWriter, parent: number, depth: number): number {
  const start = out.length;
  const type = cursor.header(parent, depth);
  let dimensions = cursor.dimensions;
  writeHeaderOf(out, type, dimensions);
  if (type === WKB_POINT) {
    copyVertices(out, 1, cursor.seesPoint());
  } else if (type === WKB_LINE_STRING) {
    vertices(out, false);
  } else if (type === WKB_POLYGON) {
    const count = cursor.count(4, "rings");
    out.uint32(count);
    for (let i = 0; i < count; i++) vertices(out, true);
  } else {
    const count = cursor.count(SMALLEST_GEOMETRY, "members");
    out.uint32(count);
    for (let i = 0; i < count; i++) dimensions |= geometry(out, type, depth + 1);
    endCollection(out, start, type, dimensions, count);
  }
  return dimensions;
}

function vertices(out: ByteWriter, isRing: boolean): void {
  const count = cursor.count(cursor.vertexSize, "vertices");
  out.uint32(count);
  const start = out.length;
  copyVertices(out, count, true);
  if (isRing && closeRing(out, start, cursor.vertexSize)) out.view.setUint32(start - 4, count + 1, true);
}

function copyVertices(out: ByteWriter, count: number, mustBeFinite: boolean): void {
  const { view, littleEndian, vertexSize } = cursor;
  out.reserve(count * vertexSize);
  const target = out.view;
  const end = cursor.at + count * vertexSize;
  const shift = out.length - cursor.at;
  for (let at = cursor.at; at < end; at += vertexSize) {
    const x = view.getFloat64(at, littleEndian);
    const y = view.getFloat64(at + 8, littleEndian);
    if (mustBeFinite && !(Number.isFinite(x) && Number.isFinite(y))) throw notFinite("WKB", cursor.position(at));
    target.setFloat64(at + shift, x, true);
    target.setFloat64(at + shift + 8, y, true);
    for (let i = at + 16; i < at + vertexSize; i += 8)
      target.setFloat64(i + shift, view.getFloat64(i, littleEndian), true);
  }
  out.length = end + shift;
  cursor.at = end;
}
