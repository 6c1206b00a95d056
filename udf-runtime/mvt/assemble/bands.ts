/**
 * Zooms are taken four at a time, from the maximum up. A block of tiles at a band's deepest zoom, its leaves, goes to
 * one task with the 21 tiles above it, so a feature crosses the shuffle once for a band.
 */

import type { TilingSettings } from "../../../client/catalogue/stages.js";

export const BAND_ZOOMS = 4;

/** How many zooms lie between this one and its band's leaves. */
export const heightOf = (zoom: number, maxZoom: number): number => (maxZoom - zoom) & (BAND_ZOOMS - 1);

/** The first zoom that is not thinned. */
export const thinnedBelow = ({ maxZoom, maxTileBytes }: TilingSettings): number =>
  maxTileBytes === null ? 0 : maxZoom;

export const budgetAt = (zoom: number, settings: TilingSettings): number =>
  (zoom < thinnedBelow(settings) ? settings.maxTileBytes : null) ?? Number.POSITIVE_INFINITY;
