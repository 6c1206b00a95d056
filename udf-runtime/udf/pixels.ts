/** A tile to and from typed arrays. */

import type { Raster as Decoded, NewRaster, Pixels } from "../../client/udf/raster.js";
import { SpatialReference } from "../gdal/spatial-reference.js";
import { InputError } from "../input-error.js";
import { ONE_FOR_ALL_BANDS } from "../raster/band.js";
import { c } from "../raster/c-api.js";
import { checkFitsRow } from "../raster/encode.js";
import type { GeoTransform } from "../raster/geo-transform.js";
import { Raster } from "../raster/raster.js";
import { Tile, type TileValue } from "../raster/tile.js";

/** By GDAL's names. */
const ARRAYS: Readonly<Record<string, (new (bytes: ArrayBuffer) => Pixels) | undefined>> = {
  Byte: Uint8Array,
  Int8: Int8Array,
  UInt16: Uint16Array,
  Int16: Int16Array,
  UInt32: Uint32Array,
  Int32: Int32Array,
  Float32: Float32Array,
  Float64: Float64Array,
};

/** Integers of 64 bits come as doubles. */
export function decoded({ raster, cellid, metadata }: Tile): Decoded {
  const { width, height, whole, geoTransform, crs } = raster;
  const first = raster.band(1);
  checkFitsRow(raster.name, width * height * raster.pixelBytes);
  const bands = raster.bands().map((band) => {
    const Typed = ARRAYS[band.type];
    return Typed ? new Typed(band.read(whole).buffer) : band.stored(whole);
  });
  const mask = ["alpha", "mask"].includes(first.validity) ? first.mask.read(whole) : null;
  return { width, height, bands, geoTransform, crs, noData: first.noData ?? null, mask, cellid, metadata };
}

export function encoded(given: NewRaster): TileValue {
  const { width, height, bands, geoTransform, crs = "", noData = null, mask = null } = given;
  const type = checkedType(given);
  const wkt = crs === "" ? "" : SpatialReference.using(crs, (reference) => reference.wkt("WKT2_2019"));
  const raster = Raster.create(width, height, bands.length, type, geoTransform as GeoTransform, wkt);
  for (const [index, band] of raster.bands().entries()) {
    band.write(raster.whole, bands[index]);
    if (noData !== null) c.GDALSetRasterNoDataValue(band.handle, noData);
  }
  if (mask !== null) {
    c.GDALCreateDatasetMaskBand(raster.handle, ONE_FOR_ALL_BANDS);
    raster.band(1).mask.write(raster.whole, mask);
  }
  return new Tile("", given.cellid, given.metadata).derive(raster);
}

/** GDAL would read past the end of an array that is too short. */
function checkedType({ width, height, bands, geoTransform, noData = null, mask = null }: NewRaster): string {
  const refuse = (problem: string): never => {
    throw new InputError(`the raster that it gave ${problem}`);
  };
  if (![width, height].every((size) => Number.isInteger(size) && size > 0))
    refuse("needs a whole width and height from 1.");
  if (geoTransform?.length !== 6 || !geoTransform.every(Number.isFinite))
    refuse("needs a geoTransform of six numbers.");
  const typeOf = (band: unknown): string | undefined =>
    Object.entries(ARRAYS).find(([, Typed]) => Typed && band instanceof Typed)?.[0];
  const type = Array.isArray(bands) ? typeOf(bands[0]) : undefined;
  if (type === undefined || bands.some((band) => typeOf(band) !== type))
    return refuse("needs bands that are typed arrays of one type, such as Float32Array.");
  if (mask !== null && !(mask instanceof Uint8Array)) refuse("needs a mask that is a Uint8Array, or null.");
  for (const [index, { length }] of [...bands, ...(mask ? [mask] : [])].entries()) {
    if (length !== width * height)
      refuse(
        `is ${width} × ${height}, but ${index < bands.length ? `band ${index + 1}` : "its mask"} has ${length} pixels.`,
      );
  }
  const probe = bands[0].slice(0, 1).fill(noData ?? 0);
  if (noData !== null && (typeof noData !== "number" || (!type.startsWith("Float") && probe[0] !== noData)))
    refuse(`has the nodata value ${noData}, which ${type} pixels cannot hold.`);
  checkFitsRow("the raster that it gave", bands.length * bands[0].byteLength);
  return type;
}
