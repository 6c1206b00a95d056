import type { ByteWriter } from "../bytes/byte-writer.js";
import { vertexBytes } from "./dimensions.js";
import { WKB_LINE_STRING, WKB_POLYGON } from "./geometry-type.js";
import { writePoint } from "./points.js";
import { forEachRun } from "./vertex-runs.js";
import { writeHeaderOf } from "./wkb-output.js";

/**
 * Writes the bounding rectangle of sound ISO WKB in two dimensions, clockwise from its lowest corner. One with no area
 * is a line or a point, and an empty geometry is its own envelope.
 */
export function writeEnvelope(wkb: ByteWriter, out: ByteWriter): void {
  const { view } = wkb;
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  forEachRun(view, 0, (start, count, dimensions) => {
    const size = vertexBytes(dimensions);
    for (let at = start; at < start + count * size; at += size) {
      const x = view.getFloat64(at, true);
      const y = view.getFloat64(at + 8, true);
      west = Math.min(west, x);
      east = Math.max(east, x);
      south = Math.min(south, y);
      north = Math.max(north, y);
    }
  });
  if (west > east) {
    out.append(wkb.bytes, 0, wkb.length);
  } else if (west === east && south === north) {
    writePoint(west, south, null, out);
  } else if (west === east || south === north) {
    writeHeaderOf(out, WKB_LINE_STRING, 0);
    writePath([west, south, east, north], out);
  } else {
    writeHeaderOf(out, WKB_POLYGON, 0);
    out.uint32(1);
    writePath([west, south, west, north, east, north, east, south, west, south], out);
  }
}

function writePath(xy: readonly number[], out: ByteWriter): void {
  out.uint32(xy.length / 2);
  for (const value of xy) out.float64(value);
}
