/** How a tile's metadata asks for its GeoTIFF to be stored. */

import { InputError } from "../../input-error.js";
import type { Raster } from "../raster.js";

export const STORAGE_KEYS = ["compression", "zlevel", "zstd_level", "blocksize"];

const COMPRESSIONS = ["NONE", "DEFLATE", "LZW", "ZSTD", "PACKBITS", "LERC", "JPEG", "WEBP"];

export const isTiff = (driver: string): boolean => driver === "GTiff" || driver === "COG";

/** As `NAME=value`. GDAL would only warn of a value that it does not know. */
export function creationOptions(raster: Raster, driver: string, metadata: ReadonlyMap<string, string>): string[] {
  if (!isTiff(driver)) return [];
  const refuse = (key: string, expected: string): InputError =>
    new InputError(`${raster.name}: the metadata's ${key} must be ${expected}, not "${metadata.get(key)}".`);
  const whole = (key: string, usual: number, most: number): number => {
    const text = metadata.get(key) ?? String(usual);
    if (/^\d{1,9}$/.test(text) && Number(text) >= 1 && Number(text) <= most) return Number(text);
    throw refuse(key, `a whole number from 1 to ${most}`);
  };
  const compression = (metadata.get("compression") ?? "DEFLATE").toUpperCase();
  if (!COMPRESSIONS.includes(compression)) throw refuse("compression", `one of ${COMPRESSIONS.join(", ")}`);
  const [zlevel, zstdLevel] = [whole("zlevel", 6, 9), whole("zstd_level", 9, 22)];
  const side = Math.max(64, Math.min(whole("blocksize", 512, 8192), raster.width, raster.height));
  const block = side - (side % 16);
  const { isComplex, isFloat } = raster.band(1);
  const predicts = ["DEFLATE", "LZW"].includes(compression) && !isComplex;
  const level = compression === "ZSTD" ? zstdLevel : zlevel;
  const own =
    driver === "COG"
      ? [`BLOCKSIZE=${block}`, `LEVEL=${level}`]
      : ["TILED=YES", `BLOCKXSIZE=${block}`, `BLOCKYSIZE=${block}`, `ZLEVEL=${zlevel}`, `ZSTD_LEVEL=${zstdLevel}`];
  const predictor = predicts ? [`PREDICTOR=${isFloat ? 3 : 2}`] : [];
  return [`COMPRESS=${compression}`, "BIGTIFF=IF_SAFER", ...predictor, ...own];
}
