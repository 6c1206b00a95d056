import { ONE_FOR_ALL_BANDS } from "./band.js";
import { c } from "./c-api.js";
import { checkFitsRow } from "./encode.js";
import type { Window } from "./geo-transform.js";
import { translate, windowArguments } from "./programs.js";
import type { Raster } from "./raster.js";

/**
 * A copy of a window, in which the pixels that are 0 in `kept` are invalid. They get the nodata value. Where there is
 * none they get 0 and a mask, so that real zeros stay valid.
 */
export function cutOut(source: Raster, window: Window, kept: Uint8Array): Raster {
  checkFitsRow(source.name, window.width * window.height * source.pixelBytes);
  const copy = translate(source, windowArguments(window), "MEM");
  try {
    if (kept.includes(0)) invalidate(copy, kept);
    return copy;
  } catch (error) {
    copy[Symbol.dispose]();
    throw error;
  }
}

function invalidate(raster: Raster, kept: Uint8Array): void {
  const { whole } = raster;
  const bands = raster.bands();
  const kinds = bands.filter((band) => !band.isAlpha).map((band) => band.validity);
  if (kinds.includes("nothing") || kinds.includes("mask")) {
    const hasMask = kinds.includes("mask");
    const mask = hasMask ? bands[0].mask.read(whole) : new Uint8Array(kept.length).fill(255);
    for (let i = 0; i < kept.length; i++) if (kept[i] === 0) mask[i] = 0;
    if (!hasMask) c.GDALCreateDatasetMaskBand(raster.handle, ONE_FOR_ALL_BANDS);
    bands[0].mask.write(whole, mask);
  }
  for (const band of bands) {
    const pixels = band.read(whole);
    const fill = band.encoded(band.isAlpha ? 0 : (band.noData ?? 0));
    for (let i = 0; i < kept.length; i++) {
      if (kept[i] === 0) for (let byte = 0; byte < fill.length; byte++) pixels[i * fill.length + byte] = fill[byte];
    }
    band.write(whole, pixels);
  }
}
