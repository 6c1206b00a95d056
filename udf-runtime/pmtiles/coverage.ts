import { InputError } from "../input-error.js";
import type { Entries } from "./entries.js";
import { type Bounds, type Center, UNITS_PER_DEGREE } from "./header.js";
import { boundsOfTiles } from "./tile-bounds.js";
import { MAX_ZOOM, tileZoom } from "./tile-id.js";

/** Added on each side of bounds that have no width or no height, in degrees: about 11 metres. */
const MARGIN = 0.0001;

/** The zooms and the part of the world that an archive says it shows. */
export interface Coverage {
  minZoom: number;
  maxZoom: number;
  bounds: Bounds;
  center: Center;
}

/** Checks what is given, and derives the rest from the tiles. */
export function resolveCoverage(given: Partial<Coverage>, entries: Entries): Coverage {
  const lowest = entries.count === 0 ? 0 : tileZoom(entries.ids[0]);
  const highest = entries.count === 0 ? 0 : tileZoom(entries.end - 1n);
  const minZoom = given.minZoom ?? Math.min(lowest, given.maxZoom ?? lowest);
  const maxZoom = given.maxZoom ?? Math.max(highest, minZoom);
  if (!(isZoom(minZoom) && isZoom(maxZoom) && minZoom <= maxZoom)) {
    throw new InputError(
      `The archive's zooms are ${minZoom} to ${maxZoom}. Give whole numbers from 0 to ${MAX_ZOOM}, the lower first.`,
    );
  }

  const bounds = given.bounds === undefined ? boundsOfTiles(entries) : withArea(given.bounds);
  const [west, south, east, north] = bounds;
  const [longitude, latitude, zoom] = given.center ?? [(west + east) / 2, (south + north) / 2, minZoom];
  if (![longitude, latitude, zoom].every(Number.isFinite)) {
    throw new InputError("The archive's center is not three finite numbers. Give it as longitude, latitude and zoom.");
  }
  const center: Center = [snap(longitude, 180), snap(latitude, 90), clamp(Math.round(zoom), minZoom, maxZoom)];
  return { minZoom, maxZoom, bounds, center };
}

function isZoom(z: number): boolean {
  return Number.isInteger(z) && z >= 0 && z <= MAX_ZOOM;
}

/** Readers take west to be less than east, so bounds across ±180° become the full width of the map. */
function withArea([west, south, east, north]: Bounds): Bounds {
  if (![west, south, east, north].every(Number.isFinite) || south > north) {
    throw new InputError("The archive's bounds are not a rectangle. Give them as west, south, east and north.");
  }
  const wraps = west > east || west < -180 - MARGIN || east > 180 + MARGIN;
  const [left, right] = wraps ? [-180, 180] : withLength(west, east, 180);
  const [bottom, top] = withLength(south, north, 90);
  return [left, bottom, right, top];
}

function withLength(from: number, to: number, limit: number): [number, number] {
  const low = snap(from, limit);
  const high = snap(to, limit);
  return low < high ? [low, high] : [snap(low - MARGIN, limit), snap(high + MARGIN, limit)];
}

/** The nearest value within the limit that the header can hold. */
function snap(degrees: number, limit: number): number {
  return Math.round(clamp(degrees, -limit, limit) * UNITS_PER_DEGREE) / UNITS_PER_DEGREE;
}

function clamp(value: number, min: number, max: number): number {
  return Math.min(Math.max(value, min), max);
}
