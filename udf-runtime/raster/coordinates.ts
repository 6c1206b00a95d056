import { ByteWriter } from "../bytes/byte-writer.js";
import { Reprojections } from "../gdal/reprojections.js";
import type { WholeGeometry } from "../geometry/geometry.js";
import { WKB_POINT, WKB_POLYGON } from "../geometry/geometry-type.js";
import { writeHeader } from "../geometry/wkb-output.js";
import { InputError } from "../input-error.js";
import { cornersOf, toPixel, toWorld } from "./geo-transform.js";
import type { Raster } from "./raster.js";
import { placingCrs, sridOf } from "./raster-crs.js";

const reprojections = new Reprojections();

export function pixelCentre(raster: Raster, column: number, row: number): { x: number; y: number } {
  const [x, y] = toWorld(raster.geoTransform, column + 0.5, row + 0.5);
  return { x, y };
}

export function pixelAt(raster: Raster, worldX: number, worldY: number): { x: number; y: number } {
  const [x, y] = toPixel(raster.geoTransform, worldX, worldY).map(Math.floor);
  if (x === (x | 0) && y === (y | 0)) return { x, y };
  throw new InputError(`x = ${worldX}, y = ${worldY} is too far from ${raster.name} to have a column and a row.`);
}

/** Counter-clockwise, as WKB. */
export function boundingBox(raster: Raster): Uint8Array {
  const out = new ByteWriter();
  const corners = cornersOf(raster.extent);
  writeHeader(out, WKB_POLYGON, false, false);
  out.uint32(1);
  out.uint32(5);
  for (const value of [...corners, corners[0]].flat()) out.float64(value);
  return out.written();
}

/** Reprojects a geometry in place, if it has an SRID of its own. */
export function moveOnto(raster: Raster, geometry: WholeGeometry): void {
  if (geometry.srid === 0 || geometry.srid === sridOf(raster)) return;
  reprojections.apply(geometry.wkb.view, `EPSG:${geometry.srid}`, placingCrs(raster));
}

/** Each band's stored value at a point. Null outside the raster. */
export function sample(raster: Raster, point: WholeGeometry): number[] | null {
  const { view } = point.wkb;
  if (view.getUint32(1, true) % 1000 !== WKB_POINT) throw new InputError("argument point: it must be one point.");
  moveOnto(raster, point);
  const [left, top] = toPixel(raster.geoTransform, view.getFloat64(5, true), view.getFloat64(13, true)).map(Math.floor);
  raster.requireBands();
  if (!(left >= 0 && top >= 0 && left < raster.width && top < raster.height)) return null;
  return raster.bands().map((band) => band.stored({ left, top, width: 1, height: 1 })[0]);
}
