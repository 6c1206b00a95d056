/** PostGIS's extension of WKB, which flags Z, M and an SRID in the high bits of the type. */

import type { ByteWriter } from "../bytes/byte-writer.js";
import { HAS_M, HAS_Z } from "./dimensions.js";
import { WKB_MULTI_POINT } from "./geometry-type.js";
import { forEachRun } from "./vertex-runs.js";

export const EWKB_Z = 1 << 31;
export const EWKB_M = 1 << 30;
export const EWKB_SRID = 1 << 29;

/** Turns the sound ISO WKB that fills `wkb` into EWKB, in place. With an SRID of 0 it stays as it is. */
export function addSrid(wkb: ByteWriter, srid: number): void {
  if (srid === 0) return;
  wkb.reserve(4);
  const { view, bytes } = wkb;
  flagDimensions(view, 0);
  view.setInt32(1, view.getInt32(1, true) | EWKB_SRID, true);
  bytes.copyWithin(9, 5, wkb.length);
  view.setInt32(5, srid, true);
  wkb.length += 4;
}

/** Gives where the geometry ends. */
function flagDimensions(wkb: DataView, start: number): number {
  const code = wkb.getUint32(start + 1, true);
  const type = code % 1000;
  const dimensions = (code - type) / 1000;
  let end = start + 9;
  if (type < WKB_MULTI_POINT) end = forEachRun(wkb, start, () => {});
  else for (let left = wkb.getUint32(start + 5, true); left > 0; left--) end = flagDimensions(wkb, end);
  wkb.setInt32(start + 1, type | (dimensions & HAS_Z ? EWKB_Z : 0) | (dimensions & HAS_M ? EWKB_M : 0), true);
  return end;
}
