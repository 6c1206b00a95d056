/** The pixels that the option `bbox` covers. */

import { Transformation } from "../../gdal/transformation.js";
import { InputError } from "../../input-error.js";
import {
  type Box,
  boxAround,
  cornersOf,
  type Point,
  toPixel,
  toWorld,
  type Window,
  windowOver,
} from "../geo-transform.js";
import type { Raster } from "../raster.js";
import { liesWithinDegrees, placingCrs } from "../raster-crs.js";

/** A box's sides bend in another CRS, so each is followed in this many steps. */
const STEPS = 22;
/** Of a pixel. Rounding must not add a row to a box that lies on the grid. */
const SLACK = 1e-6;

/** None where the box misses the raster, and two where it spans the seam of longitudes that run to 360. */
export function windowsInBox(raster: Raster, box: Box, boxCrs: string | undefined): Window[] {
  raster.requireBands();
  if (!raster.isGeoreferenced) throw new InputError(`${raster.name} has no geotransform, so bbox has no place in it.`);
  const { crs, extent, geoTransform, whole } = raster;
  const [, , east] = extent;
  const isDegrees = crs === "" ? liesWithinDegrees(extent) : crs.startsWith("GEOG");
  const points = boxCrs ? outline(raster, box, boxCrs, isDegrees) : cornersOf(box);
  const turns = isDegrees && east > 181 ? [0, 360] : [0];
  const windows = turns.flatMap((turn) => {
    const [left, top, right, bottom] = boxAround(points.map(([x, y]) => toPixel(geoTransform, x + turn, y)));
    return windowOver([left + SLACK, top + SLACK, right - SLACK, bottom - SLACK], whole) ?? [];
  });
  if (windows.length < 2) return windows;
  const [first, second] = windows;
  if (first.left + first.width < second.left) return windows;
  const corners = windows.flatMap(({ left, top, width, height }) => cornersOf([left, top, left + width, top + height]));
  return [windowOver(boxAround(corners), whole) as Window];
}

/** Points of the box, in the raster's CRS. */
function outline(raster: Raster, box: Box, boxCrs: string, isDegrees: boolean): Point[] {
  const crs = placingCrs(raster);
  const points = moved(lattice(box), boxCrs, crs).filter((point) => point !== undefined);
  if (isDegrees) return points;
  // A box much larger than a projection's reach has few points in it, so the raster's own are tried as well.
  const { geoTransform } = raster;
  const own = lattice([0, 0, raster.width, raster.height]).map(([column, row]) => toWorld(geoTransform, column, row));
  const isInside = moved(own, crs, boxCrs).map(
    (point) => point && point[0] >= box[0] && point[1] >= box[1] && point[0] <= box[2] && point[1] <= box[3],
  );
  return [...points, ...own.filter((_, index) => isInside[index])];
}

function lattice([xmin, ymin, xmax, ymax]: Box): Point[] {
  const shares = Array.from({ length: STEPS + 1 }, (_, step) => step / STEPS);
  return shares.flatMap((up) =>
    shares.map((along): Point => [xmin + (xmax - xmin) * along, ymin + (ymax - ymin) * up]),
  );
}

/** Undefined for a point that has no place there. */
function moved(points: readonly Point[], from: string, to: string): (Point | undefined)[] {
  const transformation = new Transformation(from, to);
  try {
    return points.map((point) => {
      const xy = Float64Array.from(point);
      return transformation.attempt(xy, 1) < 0 ? [xy[0], xy[1]] : undefined;
    });
  } finally {
    transformation.close();
  }
}
