import { TYPE_NAMES } from "../../client/catalogue/geometry-names.js";
import type { ByteWriter } from "../bytes/byte-writer.js";
import { InputError } from "../input-error.js";
import { HAS_Z } from "./dimensions.js";
import { WKB_POINT } from "./geometry-type.js";
import { writeHeader } from "./wkb-output.js";

/** NaN for both x and y is the empty point, as it is in WKB. */
export function writePoint(x: number, y: number, z: number | null, out: ByteWriter): void {
  const isEmpty = Number.isNaN(x) && Number.isNaN(y);
  if (!isEmpty && !(Number.isFinite(x) && Number.isFinite(y))) {
    throw new InputError(`x is ${x} and y is ${y}, but both must be finite. Use NULL for what is missing.`);
  }
  writeHeader(out, WKB_POINT, z !== null, false);
  out.float64(x);
  out.float64(y);
  if (z !== null) out.float64(isEmpty ? Number.NaN : z);
}

/** The x, y or z of a point in sound ISO WKB, or null if it has none. */
export function ordinateOf(wkb: DataView, axis: 0 | 1 | 2): number | null {
  const code = wkb.getUint32(1, true);
  const type = code % 1000;
  if (type !== WKB_POINT) throw new InputError(`the geometry is a ${TYPE_NAMES[type]}, but must be a Point.`);
  const hasZ = (((code - type) / 1000) & HAS_Z) !== 0;
  const isEmpty = Number.isNaN(wkb.getFloat64(5, true));
  return isEmpty || (axis === 2 && !hasZ) ? null : wkb.getFloat64(5 + 8 * axis, true);
}
