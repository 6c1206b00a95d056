import type { ByteWriter } from "../../bytes/byte-writer.js";
import { WKB_MULTI_POINT, WKB_POINT } from "../../geometry/geometry-type.js";

/** Appends the sound ISO WKB that `source` has from `start` to `end`, making a point, line or polygon a multi one. */
export function appendAsMulti(source: ByteWriter, start: number, end: number, out: ByteWriter): void {
  const code = source.view.getUint32(start + 1, true);
  if (code % 1000 < WKB_MULTI_POINT) {
    const isEmpty =
      code % 1000 === WKB_POINT
        ? Number.isNaN(source.view.getFloat64(start + 5, true))
        : source.view.getUint32(start + 5, true) === 0;
    out.byte(1);
    out.uint32(code + WKB_MULTI_POINT - WKB_POINT);
    out.uint32(isEmpty ? 0 : 1);
    if (isEmpty) return;
  }
  out.append(source.bytes, start, end);
}
