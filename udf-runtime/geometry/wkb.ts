import { grown } from "../bytes/grow.js";
import { endRing } from "./end-ring.js";
import { WKB_COLLECTION, WKB_LINE_STRING, WKB_POINT, WKB_POLYGON } from "./geometry-type.js";
import { LINE, type Parts, POINT } from "./parts.js";
import { notFinite } from "./refusals.js";
import { SMALLEST_GEOMETRY, WkbCursor } from "./wkb-cursor.js";

const cursor = new WkbCursor();

/** Reads WKB or EWKB, skipping Z and M. Errors count bytes from 0 at `start`. */
export function readWkb(bytes: Uint8Array, start: number, end: number, into: Parts): void {
  cursor.open(bytes, start, end);
  into.clear();
  geometry(into, WKB_COLLECTION, 0);
  cursor.expectEnd();
  into.srid = cursor.srid;
}

function geometry(into: Parts, parent: number, depth: number): void {
  const type = cursor.header(parent, depth);
  if (type === WKB_POINT) {
    point(into);
  } else if (type === WKB_LINE_STRING) {
    vertices(into);
    into.endPart(LINE);
  } else if (type === WKB_POLYGON) {
    polygon(into);
  } else {
    const count = cursor.count(SMALLEST_GEOMETRY, "members");
    for (let i = 0; i < count; i++) geometry(into, type, depth + 1);
  }
}

function point(into: Parts): void {
  if (cursor.seesPoint()) {
    const { view, at, littleEndian } = cursor;
    into.addVertex(view.getFloat64(at, littleEndian), view.getFloat64(at + 8, littleEndian));
    into.endPart(POINT);
  }
  cursor.at += cursor.vertexSize;
}

function polygon(into: Parts): void {
  const firstPart = into.count;
  const count = cursor.count(4, "rings");
  for (let ring = 0; ring < count; ring++) {
    vertices(into);
    endRing(into, ring, firstPart);
  }
}

function vertices(into: Parts): void {
  const { view, littleEndian, vertexSize } = cursor;
  const count = cursor.count(vertexSize, "vertices");
  const end = 2 * (into.vertexCount + count);
  if (end > into.xy.length) into.xy = grown(into.xy, end);
  const xy = into.xy;
  let at = cursor.at;
  for (let i = 2 * into.vertexCount; i < end; i += 2) {
    const x = view.getFloat64(at, littleEndian);
    const y = view.getFloat64(at + 8, littleEndian);
    if (!(Number.isFinite(x) && Number.isFinite(y))) throw notFinite("WKB", cursor.position(at));
    xy[i] = x;
    xy[i + 1] = y;
    at += vertexSize;
  }
  into.vertexCount += count;
  cursor.at = at;
}
