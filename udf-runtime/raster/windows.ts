/** Ways of dividing a raster. Windows start at the top left, go row by row, and are cut short at the far edges. */

import { InputError } from "../input-error.js";
import type { Window } from "./geo-transform.js";

export interface Size {
  readonly width: number;
  readonly height: number;
}

export const STRIP_PIXELS = 1 << 18;

/** `overlap` is a percentage of the size. */
export function* windowsOf(whole: Size, width: number, height: number, overlap = 0): Generator<Window> {
  if (width < 1 || height < 1)
    throw new InputError(`tile_width and tile_height must be at least 1, but are ${width} and ${height}.`);
  if (overlap < 0 || overlap >= 100) throw new InputError(`overlap is a percentage from 0 to 99, not ${overlap}.`);
  const [across, down] = [width, height].map((size) => Math.max(1, size - Math.ceil((size * overlap) / 100)));
  for (let top = 0; top < whole.height; top += down) {
    for (let left = 0; left < whole.width; left += across) {
      yield { left, top, width: Math.min(width, whole.width - left), height: Math.min(height, whole.height - top) };
    }
  }
}

/** Some whole rows at a time: the fewest that have `STRIP_PIXELS`. */
export const stripsOf = (whole: Size): Iterable<Window> =>
  windowsOf(whole, whole.width, Math.ceil(STRIP_PIXELS / whole.width));

/** Halves both sides until a window's pixels take no more than `megabytes`. With 0 or less there is one window. */
export function windowsOfSize(whole: Size & { readonly pixelBytes: number }, megabytes: number): Iterable<Window> {
  const { pixelBytes } = whole;
  let { width, height } = whole;
  for (
    let parts = 2;
    megabytes > 0 && width * height > 1 && width * height * pixelBytes > megabytes * 2 ** 20;
    parts *= 2
  ) {
    [width, height] = [Math.ceil(whole.width / parts), Math.ceil(whole.height / parts)];
  }
  return windowsOf(whole, width, height);
}
