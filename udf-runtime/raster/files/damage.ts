/** Finds damage that opening a file does not show. */

import { cFunctions } from "../../gdal/library.js";
import { watched } from "../../gdal/reports.js";
import { c as shared } from "../c-api.js";
import { selectorsOf } from "../description.js";
import { endsEarly, Raster } from "../raster.js";
import { windowsOf } from "../windows.js";

const c = cFunctions({ GDALGetBlockSize: ["void", "pointer", "pointer", "pointer"] }, "raster");

const STRIP_BYTES = 16 << 20;

/** Whether a GeoTIFF is cut short, which its header tells with no decoding. `size` is the file's. */
export function checkLength(raster: Raster, size: number): void {
  if (raster.driver === "GTiff" && endOfLastBlock(raster) > size) throw endsEarly(raster.name);
}

function endOfLastBlock(tiff: Raster): number {
  const { handle } = tiff.band(tiff.bandCount);
  const [across, down] = [new Int32Array(1), new Int32Array(1)];
  c.GDALGetBlockSize(handle, across, down);
  const last = `${Math.ceil(tiff.width / across[0]) - 1}_${Math.ceil(tiff.height / down[0]) - 1}`;
  const [offset, length] = ["OFFSET", "SIZE"].map((item) =>
    Number(watched(() => shared.GDALGetMetadataItem(handle, `BLOCK_${item}_${last}`, "TIFF"))),
  );
  return offset + length;
}

/** Decodes all of it, and of its subdatasets. */
export function checkPixels(raster: Raster): void {
  decode(raster);
  for (const selector of selectorsOf(raster)) {
    using subdataset = Raster.open(selector, raster.name);
    decode(subdataset);
  }
}

function decode(raster: Raster): void {
  const bands = raster.bands();
  if (bands.length === 0) return;
  const rows = Math.ceil(STRIP_BYTES / (raster.width * raster.pixelBytes));
  for (const window of windowsOf(raster, raster.width, rows)) for (const band of bands) band.read(window);
}
