import { SpatialReference } from "../gdal/spatial-reference.js";
import { InputError } from "../input-error.js";
import type { Box } from "./geo-transform.js";
import type { Raster } from "./raster.js";

const REMEMBERED = 256;

/** Parsing takes a while, and a table's rasters share few CRSs. */
const codes = new Map<string, number | null>();

/** The EPSG code of a raster's CRS, if it has one. */
export function sridOf({ crs }: Raster): number | null {
  if (crs === "") return null;
  if (codes.size > REMEMBERED) codes.clear();
  if (!codes.has(crs)) {
    const code = /^EPSG:(\d+)$/.exec(SpatialReference.using(crs, (reference) => reference.code()) ?? "")?.[1];
    codes.set(crs, code === undefined ? null : Number(code));
  }
  return codes.get(crs) ?? null;
}

/** For placing it on the Earth. A grid that declares no CRS is taken for degrees if it lies within them. */
export function placingCrs(raster: Raster): string {
  raster.requireBands();
  if (!raster.isGeoreferenced)
    throw new InputError(`${raster.name} has no geotransform, so it has no place on the Earth.`);
  if (raster.crs !== "") return raster.crs;
  if (liesWithinDegrees(raster.extent)) return "EPSG:4326";
  throw new InputError(`${raster.name} declares no CRS, and its coordinates are not degrees.`);
}

/** Longitudes may run to 360, and a grid's outer cells may overhang. */
export const liesWithinDegrees = ([west, south, east, north]: Box): boolean =>
  west >= -185 && east <= 365 && south >= -95 && north <= 95;

export const offTheEarth = ({ name }: Raster): InputError =>
  new InputError(`${name} has no place on the Earth. Check its CRS.`);
