/** What each kind of data gives to be drawn. */

import type { Bounds } from "../../catalogue/web-mercator.js";
import { centreOf } from "../../jobs/raster/view.js";
import type { Content, Extent } from "../viewer/content.js";

export interface Drawing extends Content {
  /** What the entries of `tiles` point into. */
  readonly tileData?: Uint8Array;
}

/** Of geometry or tiles in one map. A notebook saves its outputs, so this is what keeps the file within reason. */
export const MAP_BYTES = 12_000_000;

export function extentOf(bounds: Bounds, minZoom: number, maxZoom: number): Extent {
  const [minLon, minLat, maxLon, maxLat] = bounds;
  const [centerLon, centerLat] = centreOf(bounds);
  return { minLon, minLat, maxLon, maxLat, minZoom, maxZoom, centerLon, centerLat, centerZoom: minZoom };
}
