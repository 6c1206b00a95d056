import { describe, Struct, type Value } from "../columns/values.js";
import { InputError } from "../input-error.js";
import type { Parts } from "./parts.js";
import { readWkb } from "./wkb.js";
import { readWkt } from "./wkt.js";

/** Reads WKB, EWKB, WKT, EWKT or Spark's GEOMETRY, which arrives as a struct of `srid` and `wkb`. */
export function readGeometry(value: Value, into: Parts): Parts {
  const wkb = value instanceof Struct ? value.get("wkb") : value;
  if (wkb instanceof Uint8Array) readWkb(wkb, 0, wkb.length, into);
  else if (typeof value === "string") readWkt(value, into);
  else throw new InputError(`expected a geometry as WKB, WKT or GEOMETRY, not ${describe(value)}.`);
  if (value instanceof Struct) into.srid = Number(value.get("srid") ?? 0);
  return into;
}
