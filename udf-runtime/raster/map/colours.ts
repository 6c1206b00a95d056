/** From a raster's values to colours. A colour is one integer, with red in its lowest byte and alpha in its highest. */

import type { Stretch } from "../../../client/catalogue/stages.js";
import { cFunctions, type Pointer } from "../../gdal/library.js";
import { InputError } from "../../input-error.js";
import type { Band } from "../band.js";
import { c as shared } from "../c-api.js";
import type { Raster } from "../raster.js";

const c = cFunctions(
  {
    GDALGetColorEntryCount: ["int", "pointer"],
    GDALGetColorEntryAsRGB: ["int", "pointer", "int", "pointer"],
  },
  "raster",
);

const RED_GREEN_BLUE = [3, 4, 5];
const LIMITS = /^\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*,\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*$/;

/** The numbers of the one band or the three that are drawn. */
export function shownBands(raster: Raster): number[] {
  if (raster.band(1).hasPalette) return [1];
  const meanings = raster.bands().map((band) => shared.GDALGetRasterColorInterpretation(band.handle));
  const named = RED_GREEN_BLUE.map((colour) => meanings.indexOf(colour) + 1);
  if (!named.includes(0)) return named;
  return raster.bandCount >= 3 && !raster.band(3).isAlpha ? [1, 2, 3] : [1];
}

/** What `rescale` asks of this raster. Empty where its values are drawn as they are. */
export function stretchOf(raster: Raster, rescale: string): Stretch {
  const word = rescale.toLowerCase();
  const bands = shownBands(raster).map((number) => raster.band(number));
  if (word === "none") return [];
  if (word === "auto") return isPicture(raster) ? [] : bands.map((band) => extremes(raster, band));
  const [low, high] = LIMITS.exec(word)?.slice(1).map(Number) ?? [];
  if (Number.isFinite(high - low) && low < high) return bands.map(() => [low, high]);
  throw new InputError(`rescale must be auto, none or a rising "min,max", not "${rescale}".`);
}

const isPicture = (raster: Raster): boolean => raster.band(1).hasPalette || raster.band(1).type === "Byte";

/** Of the finite, valid pixels. */
function extremes(raster: Raster, band: Band): Stretch[number] {
  let [low, high] = [Infinity, -Infinity];
  for (const { values } of band.strips(raster.whole)) {
    for (let i = 0; i < values.length; i++) {
      if (values[i] < low && values[i] > -Infinity) low = values[i];
      if (values[i] > high && values[i] < Infinity) high = values[i];
    }
  }
  return low <= high ? [low, high] : null;
}

export function paletteOf(band: Band): Int32Array {
  const table = shared.GDALGetRasterColorTable(band.handle) as Pointer;
  const entry = new Int16Array(4);
  return Int32Array.from({ length: c.GDALGetColorEntryCount(table) }, (_, index) => {
    c.GDALGetColorEntryAsRGB(table, index, entry);
    return entry[0] | (entry[1] << 8) | (entry[2] << 16) | (entry[3] << 24);
  });
}

/** The colours of a warp's result, whose last band is alpha. What is transparent is 0. */
export function coloursOf(warped: Raster, stretch: Stretch, palette: Int32Array | undefined): Int32Array {
  const bands = warped.bands();
  const last = bands[bands.length - 1];
  const alpha = last.type === "Byte" ? last.read(warped.whole) : new Uint8Array(last.stored(warped.whole));
  if (palette) return lookedUp(bands[0].stored(warped.whole), palette, alpha);
  const levels = (band: Band, index: number): Uint8Array =>
    band.type === "Byte"
      ? band.read(warped.whole)
      : stretched(band.stored(warped.whole), stretch[index] ?? [0, 255], alpha);
  const [red, green = red, blue = red] = bands.slice(0, -1).map(levels);
  return packed(red, green, blue, alpha);
}

/** Clears `alpha` at each NaN, which the warper takes for valid if the raster marks its gaps in another way. */
function stretched(values: Float64Array, [low, high]: readonly [number, number], alpha: Uint8Array): Uint8Array {
  const scale = high > low ? 255 / (high - low) : 0;
  const levels = new Uint8Array(values.length);
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) alpha[i] = 0;
    const level = (values[i] - low) * scale + 0.5;
    levels[i] = Math.min(Math.max(level, 0), 255);
  }
  return levels;
}

function packed(red: Uint8Array, green: Uint8Array, blue: Uint8Array, alpha: Uint8Array): Int32Array {
  const colours = new Int32Array(alpha.length);
  for (let i = 0; i < alpha.length; i++) {
    if (alpha[i] !== 0) colours[i] = red[i] | (green[i] << 8) | (blue[i] << 16) | (alpha[i] << 24);
  }
  return colours;
}

function lookedUp(values: Float64Array, palette: Int32Array, alpha: Uint8Array): Int32Array {
  const colours = new Int32Array(alpha.length);
  for (let i = 0; i < alpha.length; i++) {
    const colour = alpha[i] !== 0 && values[i] >= 0 && values[i] < palette.length ? palette[values[i] | 0] : 0;
    if (colour >>> 24 !== 0) colours[i] = colour;
  }
  return colours;
}
