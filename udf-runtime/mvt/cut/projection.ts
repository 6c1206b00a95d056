/** Web Mercator, with the world from 0 to 1 on both axes and y pointing south. */

import { LONGITUDE_LATITUDE_CODES } from "../../../client/catalogue/stages.js";
import { FURTHEST_LATITUDE, FURTHEST_LONGITUDE } from "../../../client/catalogue/web-mercator.js";
import type { Parts } from "../../geometry/parts.js";
import { InputError } from "../../input-error.js";

const MAX_LATITUDE = 85.0511287798066;

/** Degrees by which files commonly overshoot ±180° through rounding alone. */
const ROUNDING = 1e-6;

export function worldX(longitude: number): number {
  const overshoot = Math.abs(longitude) - 180;
  return overshoot > 0 && overshoot < ROUNDING ? Number(longitude > 0) : longitude / 360 + 0.5;
}

export function worldY(latitude: number): number {
  if (Math.abs(latitude) >= MAX_LATITUDE) return Number(latitude < 0);
  const sine = Math.sin((latitude * Math.PI) / 180);
  return 0.5 - Math.log((1 + sine) / (1 - sine)) / (4 * Math.PI);
}

export const longitudeOf = (x: number): number => (x - 0.5) * 360;

export const latitudeOf = (y: number): number => (Math.atan(Math.sinh(Math.PI * (1 - 2 * y))) * 180) / Math.PI;

/** The CRS of a geometry's own SRID. Empty for none, or for longitude and latitude. */
export const foreignCrs = (srid: number): string =>
  srid > 0 && !LONGITUDE_LATITUDE_CODES.includes(srid) ? `EPSG:${srid}` : "";

/** `wayOut` says what to do about projected coordinates. */
export function checkLongitudeLatitude(parts: Parts, wayOut: string): void {
  const { xy } = parts;
  for (let at = 0; at < 2 * parts.vertexCount; at += 2) {
    if (Math.abs(xy[at]) <= FURTHEST_LONGITUDE && Math.abs(xy[at + 1]) <= FURTHEST_LATITUDE) continue;
    const isSwapped = Math.abs(xy[at]) <= 90 && Math.abs(xy[at + 1]) <= 180;
    const cause = isSwapped
      ? "They may have latitude first, but x must be the longitude."
      : `They look projected. ${wayOut}`;
    const [x, y] = [Math.floor(xy[at] + 0.5), Math.floor(xy[at + 1] + 0.5)];
    throw new InputError(`coordinates reach x = ${x}, y = ${y}, which is not a longitude and latitude. ${cause}`);
  }
}
