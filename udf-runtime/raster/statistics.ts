/** Measures of a band's valid pixels. NaN is never valid. */

import { InputError } from "../input-error.js";
import type { Band } from "./band.js";
import { checkFitsRow } from "./encode.js";
import type { Raster } from "./raster.js";
import { STRIP_PIXELS, stripsOf } from "./windows.js";

const MAX_BUCKETS = 1 << 20;

export interface Statistics {
  readonly count: number;
  readonly min: number | null;
  readonly max: number | null;
  readonly mean: number | null;
}

export function statistics(raster: Raster, band: Band): Statistics {
  let [count, min, max, sum] = [0, Infinity, -Infinity, 0];
  for (const strip of stripTotals(raster, band)) {
    [count, min, max, sum] = [count + strip.count, Math.min(min, strip.min), Math.max(max, strip.max), sum + strip.sum];
  }
  return count === 0 ? { count, min: null, max: null, mean: null } : { count, min, max, mean: sum / count };
}

interface Totals {
  readonly count: number;
  readonly min: number;
  readonly max: number;
  readonly sum: number;
}

/** So many pixels of 16 bits cannot overflow a sum of 32. */
const INTEGER_RUN = 1 << 15;
const NO_SUCH_PIXEL = 1 << 20;
/** A new buffer for each strip would have V8 collect all its garbage every few tiles. */
const stripRoom = new Uint8Array(4 * STRIP_PIXELS);

/** Most imagery is of small integers, which V8 adds and compares several times as fast as doubles. */
function* stripTotals(raster: Raster, band: Band): Generator<Totals> {
  const Typed = { Byte: Uint8Array, UInt16: Uint16Array, Int16: Int16Array }[band.type];
  const { validity, noData = NO_SUCH_PIXEL } = band;
  if (Typed === undefined || validity === "alpha" || validity === "mask" || noData !== (noData | 0)) {
    for (const { values } of band.strips(raster.whole)) yield ofStrip(values);
    return;
  }
  for (const window of stripsOf(raster)) {
    const pixels = new Typed(band.read(window, stripRoom).buffer, 0, window.width * window.height);
    for (let start = 0; start < pixels.length; start += INTEGER_RUN)
      yield ofIntegers(pixels.subarray(start, start + INTEGER_RUN), noData | 0);
  }
}

function ofIntegers(pixels: Uint8Array | Uint16Array | Int16Array, noData: number): Totals {
  let count = 0;
  let min = NO_SUCH_PIXEL;
  let max = -NO_SUCH_PIXEL;
  let sum = 0;
  for (let i = 0; i < pixels.length; i++) {
    const value = pixels[i];
    if (value === noData) continue;
    count++;
    sum = (sum + value) | 0;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return { count, min, max, sum };
}

function ofStrip(values: Float64Array): Totals {
  let count = 0;
  let min = Number.POSITIVE_INFINITY;
  let max = Number.NEGATIVE_INFINITY;
  let sum = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (Number.isNaN(value)) continue;
    count++;
    sum += value;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return { count, min, max, sum };
}

/** Of the population. */
export function standardDeviation(raster: Raster, band: Band, { count, mean }: Statistics): number | null {
  if (mean === null) return null;
  let squares = 0;
  for (const { values } of band.strips(raster.whole)) {
    for (let i = 0; i < values.length; i++)
      if (!Number.isNaN(values[i])) squares += (values[i] - mean) * (values[i] - mean);
  }
  return Math.sqrt(squares / count);
}

export function hasValidPixel(raster: Raster, band: Band): boolean {
  for (const { values } of band.strips(raster.whole)) if (values.some((value) => !Number.isNaN(value))) return true;
  return false;
}

/** Of an even number, the mean of the middle pair. */
export function median(raster: Raster, band: Band): number | null {
  const { count, min, max } = statistics(raster, band);
  if (min === null || max === null) return null;
  const ranks = [Math.floor((count - 1) / 2), Math.floor(count / 2)];
  if (!band.isFloat && max - min < MAX_BUCKETS) {
    const counts = histogram(raster, band, max - min + 1, min - 0.5, max + 0.5, false);
    const [low, high] = ranks.map((rank) => {
      let bucket = 0;
      for (let seen = counts[0]; seen <= rank; seen += counts[bucket]) bucket++;
      return min + bucket;
    });
    return (low + high) / 2;
  }
  checkFitsRow(`the median of ${raster.name}`, 8 * count);
  const all = new Float64Array(count);
  let filled = 0;
  for (const { values } of band.strips(raster.whole)) {
    for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) all[filled++] = values[i];
  }
  all.sort();
  return (all[ranks[0]] + all[ranks[1]]) / 2;
}

/** A bound that is null is the band's own extreme. The last bucket includes `max`. */
export function histogram(
  raster: Raster,
  band: Band,
  buckets: number,
  min: number | null,
  max: number | null,
  withInvalid: boolean,
): Float64Array {
  if (buckets < 1 || buckets > MAX_BUCKETS)
    throw new InputError(`n_buckets must be from 1 to ${MAX_BUCKETS}, not ${buckets}.`);
  const strips = () => band.strips(raster.whole, withInvalid);
  let [low, high] = [min ?? Infinity, max ?? -Infinity];
  if (min === null || max === null) {
    for (const { values } of strips()) {
      const strip = ofStrip(values);
      [low, high] = [min ?? Math.min(low, strip.min), max ?? Math.max(high, strip.max)];
    }
  }
  const counts = new Float64Array(buckets);
  const last = Math.max(low, high);
  const scale = high > low ? buckets / (high - low) : 0;
  for (const { values } of strips()) {
    for (let i = 0; i < values.length; i++) {
      if (values[i] >= low && values[i] <= last)
        counts[Math.min(buckets - 1, Math.floor((values[i] - low) * scale) || 0)]++;
    }
  }
  return counts;
}
