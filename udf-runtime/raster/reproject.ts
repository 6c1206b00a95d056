import { SpatialReference } from "../gdal/spatial-reference.js";
import { InputError } from "../input-error.js";
import { checkFitsRow } from "./encode.js";
import { translate, warp } from "./programs.js";
import type { Raster } from "./raster.js";
import { placingCrs } from "./raster-crs.js";
import { Transformer, type WarpGrid } from "./transformer.js";

export const WEB_MERCATOR = 3857;
/** In metres, from the middle of Web Mercator's square to its edge. */
export const MERCATOR_REACH = 20_037_508.342789244;

const RESAMPLINGS = [
  "near",
  "bilinear",
  "cubic",
  "cubicspline",
  "lanczos",
  "average",
  "mode",
  "max",
  "min",
  "med",
  "q1",
  "q3",
];

/** As GDAL's warper spells it. The numbers of a palette cannot be blended, so there the nearest is taken. */
export function resamplingFor(raster: Raster, given: string): string {
  const name = given.toLowerCase().replace(/^nearest$/, "near");
  if (!RESAMPLINGS.includes(name))
    throw new InputError(`resampling must be one of ${RESAMPLINGS.join(", ")}, not "${given}".`);
  return raster.band(1).hasPalette && name !== "mode" ? "near" : name;
}

/** Onto a north-up grid of square pixels, about as many along its diagonal. What the source does not cover is invalid. */
export function reproject(raster: Raster, srid: number, resampling: string): Raster {
  const method = resamplingFor(raster, resampling);
  const [from, to] = [placingCrs(raster), SpatialReference.using(`EPSG:${srid}`, (crs) => crs.wkt("WKT2_2019"))];
  const suggested = Transformer.using(raster, from, to, (transformer) => transformer.suggestedGrid());
  if (!suggested) throw new InputError(`${raster.name} has no place in EPSG:${srid}. Check its CRS.`);
  const { box, width, height } = srid === WEB_MERCATOR ? withinMercator(raster, suggested) : suggested;
  checkFitsRow(`${raster.name} in EPSG:${srid}`, width * height * raster.pixelBytes);

  const args = ["-s_srs", from, "-t_srs", to, "-te", ...box, "-ts", width, height, "-r", method];
  if (["nodata", "alpha"].includes(raster.band(1).validity)) return warp(raster, args);
  using withAlpha = warp(raster, [...args, "-dstalpha"]);
  const bands = raster.bands().flatMap((_, index) => ["-b", index + 1]);
  return translate(withAlpha, [...bands, "-mask", withAlpha.bandCount], "MEM");
}

/** The poles are infinitely far off, so a raster that nears one would else be nearly all polar. */
function withinMercator(raster: Raster, grid: WarpGrid): WarpGrid {
  const [west, south, east, north] = grid.box;
  if (south >= -MERCATOR_REACH && north <= MERCATOR_REACH) return grid;
  const [bottom, top] = [Math.max(south, -MERCATOR_REACH), Math.min(north, MERCATOR_REACH)];
  if (bottom >= top) throw new InputError(`${raster.name} is too near a pole for Web Mercator, which ends at 85.05°.`);
  const [left, right] = [Math.max(west, -MERCATOR_REACH), Math.min(east, MERCATOR_REACH)];
  const diagonal = (across: number, down: number): number => Math.sqrt(across * across + down * down);
  const size = diagonal(right - left, top - bottom) / diagonal(raster.width, raster.height);
  return {
    box: [left, bottom, right, top],
    width: Math.ceil((right - left) / size),
    height: Math.ceil((top - bottom) / size),
  };
}
