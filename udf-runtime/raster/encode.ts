import { dirname } from "node:path";
import { textList } from "../gdal/library.js";
import { NO_REASON, watched } from "../gdal/reports.js";
import { InputError } from "../input-error.js";
import { c } from "./c-api.js";
import { MemoryFolder, withoutAddresses } from "./memory-folder.js";
import { translate } from "./programs.js";
import { CRS_TAG, type Raster } from "./raster.js";

/** A value in Spark or Arrow holds less than 2 GiB. */
const MAX_TILE_BYTES = Math.floor(1.8 * 2 ** 30);

/** To be called before anything of that size is made. */
export function checkFitsRow(name: string, bytes: number): void {
  if (bytes <= MAX_TILE_BYTES) return;
  throw new InputError(
    `${name} would take ${Math.ceil(bytes / 2 ** 20)} MB, and one row holds at most 1.8 GiB. ` +
      "Split it, with the reader's option sizeInMB or with gbx_rst_retile.",
  );
}

/** Such as `.tif`, or empty. */
export function extensionFor(driver: string): string {
  const handle = c.GDALGetDriverByName(driver);
  const known =
    handle &&
    (c.GDALGetMetadataItem(handle, "DMD_EXTENSION", null) || c.GDALGetMetadataItem(handle, "DMD_EXTENSIONS", null));
  return known ? `.${known.split(" ")[0]}` : "";
}

/** The raster as one file. `options` are the driver's own, as `NAME=value`. */
export function encode(raster: Raster, driver: string, options: readonly string[] = [], isTagged = false): Uint8Array {
  raster.requireBands();
  checkFitsRow(raster.name, raster.width * raster.height * raster.pixelBytes);
  using folder = new MemoryFolder();
  const name = `tile${extensionFor(driver)}`;
  writeCopy(raster, driver, `${folder.path}/${name}`, options, false);
  const isCrsBeside = driver === "GTiff" && Buffer.from(folder.copyOf(`${name}.aux.xml`)).includes("<SRS");
  if (!isCrsBeside || isTagged) return folder.copyOf(name);
  using tagged = translate(raster, ["-mo", `${CRS_TAG}=${raster.crs}`]);
  return encode(tagged, driver, options, true);
}

/** Unless it `isStrict`, a format of bytes clamps other numbers to them. Errors leave out the file's folder. */
export function writeCopy(
  raster: Raster,
  driver: string,
  path: string,
  options: readonly string[],
  isStrict: boolean,
): void {
  const maker = c.GDALGetDriverByName(driver);
  if (maker === null) throw new InputError(`GDAL has no raster driver "${driver}".`);
  watched((reports) => {
    const copy = c.GDALCreateCopy(maker, path, raster.handle, Number(isStrict), textList(options), null, null);
    if (copy !== null && c.GDALClose(copy) === 0 && reports.failure === undefined) return;
    const cause = withoutAddresses(reports.failure ?? NO_REASON).replaceAll(`${dirname(path)}/`, "");
    throw new InputError(`${raster.name} cannot be written as ${driver} (${cause}).`);
  });
}

/** How every function's result is stored. Light deflating is much faster than the default, and little larger. */
export const asGeoTiff = (raster: Raster): Uint8Array =>
  encode(raster, "GTiff", [
    "COMPRESS=DEFLATE",
    "ZLEVEL=2",
    ...(raster.width > 512 && raster.height > 256 ? ["TILED=YES"] : []),
  ]);
