/** One raster's XYZ tiles. */

import {
  areasOf,
  BLOCK_PIXELS,
  holdsTile,
  MAX_PYRAMID_ZOOM,
  squaresOver,
  type TileRange,
  tileCount,
  tilesOver,
} from "../../../client/catalogue/web-mercator.js";
import { InputError } from "../../input-error.js";
import type { Raster } from "../raster.js";
import { Canvas, isBlank } from "./canvas.js";
import { stretchOf } from "./colours.js";
import { footprintOf } from "./footprint.js";
import { image, imageFormat } from "./image.js";
import { Scene } from "./scene.js";

const MAX_SIZE = 4096;
const MAX_ZOOM = 30;
const MAX_PYRAMID_TILES = 1_000_000;

interface Look {
  readonly format: string;
  readonly size: number;
  readonly resampling: string;
  readonly rescale: string;
}

export interface MapTile {
  readonly z: number;
  readonly x: number;
  readonly y: number;
  readonly bytes: Uint8Array;
}

function checkWithin(name: string, value: number, min: number, max: number): void {
  if (value < min || value > max) throw new InputError(`${name} must be from ${min} to ${max}, not ${value}.`);
}

/** One that shows nothing is a PNG whatever the format, so that it is transparent. */
export function xyzTile(raster: Raster, z: number, x: number, y: number, look: Look): Uint8Array {
  checkWithin("z", z, 0, MAX_ZOOM);
  checkWithin(`x at zoom ${z}`, x, 0, 2 ** z - 1);
  checkWithin(`y at zoom ${z}`, y, 0, 2 ** z - 1);
  checkWithin("size", look.size, 1, MAX_SIZE);
  const format = imageFormat(look.format);
  const canvas = new Canvas(z, x, y, 1, look.size);
  new Scene(raster, footprintOf(raster), look.resampling, stretchOf(raster, look.rescale)).paint(canvas);
  const colours = canvas.tile(x, y);
  return image(colours, look.size, isBlank(colours) ? "PNG" : format);
}

export function* xyzPyramid(raster: Raster, minZoom: number, maxZoom: number, look: Look): Generator<MapTile> {
  checkWithin("min_z", minZoom, 0, MAX_PYRAMID_ZOOM);
  checkWithin("max_z", maxZoom, minZoom, MAX_PYRAMID_ZOOM);
  checkWithin("size", look.size, 1, MAX_SIZE);
  const format = imageFormat(look.format);
  const footprint = footprintOf(raster);
  const zooms = Array.from({ length: maxZoom - minZoom + 1 }, (_, index) => minZoom + index);
  const rangesAt = (z: number): TileRange[] => areasOf(footprint.bounds).map((area) => tilesOver(area, z));
  const count = zooms.flatMap(rangesAt).reduce((sum, range) => sum + tileCount(range), 0);
  if (count > MAX_PYRAMID_TILES) {
    throw new InputError(
      `zooms ${minZoom} to ${maxZoom} of ${raster.name} have ${count} tiles, and the limit is ${MAX_PYRAMID_TILES}. ` +
        "Lower max_z, or read the file as pmtiles_gbx.",
    );
  }
  const scene = new Scene(raster, footprint, look.resampling, stretchOf(raster, look.rescale));
  for (const z of zooms) {
    for (const { x, y, colours } of drawn(z, rangesAt(z), look.size, (canvas) => scene.paint(canvas)))
      yield { z, x, y, bytes: image(colours, look.size, format) };
  }
}

/** The colours of each tile in the ranges, which are painted a block at a time. */
export function* drawn(
  z: number,
  ranges: readonly TileRange[],
  size: number,
  paint: (canvas: Canvas) => void,
): Generator<{ x: number; y: number; colours: Int32Array }> {
  const side = [4, 2].find((tiles) => tiles * size <= BLOCK_PIXELS) ?? 1;
  for (const [left, top] of squaresOver(ranges, side)) {
    const canvas = new Canvas(z, left, top, side, size);
    paint(canvas);
    for (let y = top; y < top + side; y++) {
      for (let x = left; x < left + side; x++)
        if (ranges.some((range) => holdsTile(range, x, y))) yield { x, y, colours: canvas.tile(x, y) };
    }
  }
}
