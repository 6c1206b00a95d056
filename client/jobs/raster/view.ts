/** The place and the zooms that suit a map of rasters. */

import type { SceneFacts } from "../../catalogue/stages.js";
import { type Bounds, MERCATOR_LATITUDE, mercatorY, TILE_PIXELS } from "../../catalogue/web-mercator.js";
import { MAX_ZOOM } from "../../plan/ranges.js";

/** In zooms. A raster that is barely finer than a zoom is not worth four times the tiles. */
const NEAR_ENOUGH = 0.1;

const asZoom = (zoom: number): number => Math.min(Math.max(zoom, 0), MAX_ZOOM);
const onMap = (latitude: number): number => Math.min(Math.max(latitude, -MERCATOR_LATITUDE), MERCATOR_LATITUDE);
const widthOf = ([west, , east]: Bounds): number => east - west + (west > east ? 360 : 0);

/** The narrowest that hold them all, which may be across 180°. */
export function boundsAround(all: readonly Bounds[]): Bounds {
  const spans = all
    .flatMap(([west, , east]) =>
      west <= east
        ? [{ west, east }]
        : [
            { west, east: 180 },
            { west: -180, east },
          ],
    )
    .sort((a, b) => a.west - b.west);
  let [west, east] = [spans[0].west, spans.reduce((most, span) => Math.max(most, span.east), -180)];
  let [widestGap, reached] = [360 - (east - west), spans[0].east];
  for (const span of spans) {
    if (span.west - reached > widestGap) [widestGap, west, east] = [span.west - reached, span.west, reached];
    reached = Math.max(reached, span.east);
  }
  const south = all.reduce((least, bounds) => Math.min(least, bounds[1]), 90);
  const north = all.reduce((most, bounds) => Math.max(most, bounds[3]), -90);
  return [west, onMap(south), east, onMap(north)];
}

export function centreOf(bounds: Bounds): [longitude: number, latitude: number] {
  const longitude = bounds[0] + widthOf(bounds) / 2;
  return [longitude > 180 ? longitude - 360 : longitude, (bounds[1] + bounds[3]) / 2];
}

/** The first whose pixels are as fine as the finest scene's. */
export function finestZoom(scenes: readonly SceneFacts[]): number {
  const pixel = scenes.reduce((least, scene) => Math.min(least, scene.pixel), 1);
  return asZoom(Math.ceil(-Math.log2(pixel * TILE_PIXELS) - NEAR_ENOUGH));
}

/** The last at which the whole is no larger than a tile. */
export function overviewZoom(bounds: Bounds): number {
  const side = Math.max(widthOf(bounds) / 360, mercatorY(bounds[1]) - mercatorY(bounds[3]));
  return asZoom(Math.floor(-Math.log2(side)));
}
