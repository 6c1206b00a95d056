/** Parts of a tile, as tiles. */

import type { Window } from "./geo-transform.js";
import { translate, windowArguments } from "./programs.js";
import type { Tile, TileValue } from "./tile.js";

/** Bands count from 1. */
export function selectBands(tile: Tile, numbers: readonly number[]): TileValue {
  const { raster } = tile;
  const bands = numbers.map((number) => raster.band(number));
  // Without its alpha band, or its mask, a band would have no invalid pixels.
  const isMasked = ["alpha", "mask"].includes(bands[0].validity) && !bands.some((band) => band.isAlpha);
  const mask = isMasked ? ["-mask", `mask,${numbers[0]}`] : [];
  return tile.derive(translate(raster, [...numbers.flatMap((number) => ["-b", number]), ...mask]));
}

export function* separateBands(tile: Tile): Generator<TileValue> {
  tile.raster.requireBands();
  for (let number = 1; number <= tile.raster.bandCount; number++) yield selectBands(tile, [number]);
}

export function* selectWindows(tile: Tile, windows: Iterable<Window>): Generator<TileValue> {
  for (const window of windows) yield tile.derive(translate(tile.raster, windowArguments(window)));
}
