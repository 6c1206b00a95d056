/** A surface as WKB, a geometry at a time. Each lasts until the next is asked for. */

import { ByteWriter } from "../bytes/byte-writer.js";
import { EWKB_SRID, EWKB_Z } from "../geometry/ewkb.js";
import { WKB_POINT, WKB_POLYGON } from "../geometry/geometry-type.js";
import { writeHeader } from "../geometry/wkb-output.js";
import type { Grid } from "./grid.js";
import type { Surface } from "./surface.js";

export function* triangleShapes(surface: Surface): Generator<Uint8Array> {
  const { xyz } = surface;
  const corners = surface.triangles();
  const out = new ByteWriter();
  writeHeader(out, WKB_POLYGON, true, false);
  out.uint32(1);
  out.uint32(4);
  const start = out.length;
  const wkb = out.bytes.subarray(0, start + 4 * 24);
  for (let first = 0; first < corners.length; first += 3) {
    out.length = start;
    for (let i = 0; i < 4; i++)
      for (let axis = 0; axis < 3; axis++) out.float64(xyz[3 * corners[first + (i % 3)] + axis]);
    yield wkb;
  }
}

/** Column by column, without the samples that are outside the hull. */
export function* elevationPoints(surface: Surface, grid: Grid): Generator<Uint8Array> {
  const out = new ByteWriter();
  if (grid.srid === 0) {
    writeHeader(out, WKB_POINT, true, false);
  } else {
    out.byte(1);
    out.uint32(EWKB_Z | EWKB_SRID | WKB_POINT);
    out.uint32(grid.srid);
  }
  const start = out.length;
  const wkb = out.bytes.subarray(0, start + 24);
  const [west, south, east, north] = surface.box;
  for (let column = 0; column < grid.x.count; column++) {
    const x = grid.x.centre(column);
    for (let row = 0; row < grid.y.count && x >= west && x <= east; row++) {
      const y = grid.y.centre(row);
      const z = y >= south && y <= north ? surface.heightAt(x, y) : Number.NaN;
      if (Number.isNaN(z)) continue;
      out.length = start;
      out.float64(x);
      out.float64(y);
      out.float64(z);
      yield wkb;
    }
  }
}
