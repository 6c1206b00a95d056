/** Geometry as Spark holds it: WKB, EWKB, WKT, EWKT or its own GEOMETRY, which arrives as a struct of `srid` and `wkb`. */

import { ByteWriter } from "../bytes/byte-writer.js";
import { describe, Struct, type Value } from "../columns/value.js";
import { InputError } from "../input-error.js";
import { wkbToIsoWkb } from "./iso-wkb.js";
import type { Parts } from "./parts.js";
import { readWkb } from "./wkb.js";
import { readWkt, wktToIsoWkb } from "./wkt.js";

/** A geometry with its types, Z, M and empties, reused from one feature to the next. */
export class WholeGeometry {
  /** Sound ISO WKB, from byte 0. */
  readonly wkb = new ByteWriter();
  /** 0 where the geometry names none. */
  srid = 0;

  read(value: Value): this {
    this.wkb.length = 0;
    this.srid = appendIsoWkb(value, this.wkb);
    return this;
  }
}

export function readGeometry(value: Value, into: Parts): Parts {
  const encoded = encodingOf(value);
  if (typeof encoded === "string") readWkt(encoded, into);
  else readWkb(encoded, 0, encoded.length, into);
  into.srid = sridOf(value, into.srid);
  return into;
}

/** Appends a geometry to `out` as sound ISO WKB, and gives its SRID, or 0. */
export function appendIsoWkb(value: Value, out: ByteWriter): number {
  const encoded = encodingOf(value);
  const srid = typeof encoded === "string" ? wktToIsoWkb(encoded, out) : wkbToIsoWkb(encoded, 0, encoded.length, out);
  return sridOf(value, srid);
}

function encodingOf(value: Value): Uint8Array | string {
  const wkb = value instanceof Struct ? value.get("wkb") : value;
  if (wkb instanceof Uint8Array) return wkb;
  if (typeof value === "string") return value;
  throw new InputError(`expected a geometry as WKB, WKT or GEOMETRY, not ${describe(value)}.`);
}

const sridOf = (value: Value, embedded: number): number =>
  value instanceof Struct ? Number(value.get("srid") ?? 0) : embedded;
