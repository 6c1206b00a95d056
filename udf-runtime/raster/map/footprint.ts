/** Where a raster lies on the Earth. */

import { type Bounds, mercatorX, mercatorY } from "../../../client/catalogue/web-mercator.js";
import type { Raster } from "../raster.js";
import { offTheEarth, placingCrs } from "../raster-crs.js";
import { Transformer } from "../transformer.js";

const STEPS = 256;

/** In degrees. Rounding alone takes no raster across 180°. */
const SLACK = 1e-9;

export interface Footprint {
  readonly bounds: Bounds;
  /** A typical pixel's side, where that of the world's square is 1. */
  readonly pixel: number;
}

export function footprintOf(raster: Raster): Footprint {
  const footprint = Transformer.using(raster, placingCrs(raster), "EPSG:4326", (toDegrees) =>
    traced(raster, toDegrees),
  );
  if (footprint === undefined) throw offTheEarth(raster);
  return footprint;
}

/** Walks around the raster's edge, where the extremes are unless a pole is inside. */
function traced({ width, height }: Raster, transformer: Transformer): Footprint {
  const along = (step: number): number => Math.max(0, Math.min(step, STEPS, 3 * STEPS - step)) / STEPS;
  const xs = Float64Array.from({ length: 4 * STEPS + 1 }, (_, step) => width * along(step));
  const ys = Float64Array.from({ length: 4 * STEPS + 1 }, (_, step) => height * along(step - STEPS));
  // The edge of a picture of the globe is in space, and says nothing of what is within.
  if (!transformer.toTarget(xs, ys)) return { bounds: [-180, -90, 180, 90], pixel: 1 / width };

  let length = 0;
  for (let i = 1; i < xs.length; i++) {
    xs[i] -= 360 * Math.round((xs[i] - xs[i - 1]) / 360);
    const [across, down] = [mercatorX(xs[i]) - mercatorX(xs[i - 1]), mercatorY(ys[i]) - mercatorY(ys[i - 1])];
    length += Math.sqrt(across * across + down * down);
  }
  const holdsPole = (latitude: number): boolean => {
    const [x, y] = [Float64Array.of(0), Float64Array.of(latitude)];
    return transformer.toPixels(x, y) && x[0] > 0 && x[0] < width && y[0] > 0 && y[0] < height;
  };
  const south = holdsPole(-90) ? -90 : Math.max(-90, Math.min(...ys));
  const north = holdsPole(90) ? 90 : Math.min(90, Math.max(...ys));
  const [west, east] = wrapped(Math.min(...xs), Math.max(...xs));
  return { bounds: [west, south, east, north], pixel: length / (2 * (width + height)) };
}

function wrapped(west: number, east: number): [west: number, east: number] {
  if (east - west >= 360 - SLACK) return [-180, 180];
  return [
    Math.max(-180, west - 360 * Math.floor((west + 180 + SLACK) / 360)),
    Math.min(180, east - 360 * Math.floor((east + 180 - SLACK) / 360)),
  ];
}
