/**
 * Zooms are taken four at a time, from the maximum up. A block of tiles at a band's deepest zoom, its leaves, goes to
 * one task with the 21 tiles above it, so a feature crosses the shuffle once for a band.
 */

import type { TilingSettings } from "../../../client/catalogue/stages.js";
import { BLOCK_TILES } from "../../pmtiles/blocks.js";

export const BAND_ZOOMS = 4;

/** The id of each zoom's first tile. */
export const FIRST_IDS = Array.from({ length: 27 }, (_, z) => (4 ** z - 1) / 3);

/** How many zooms lie between this one and its band's leaves. */
export const heightOf = (zoom: number, maxZoom: number): number => (maxZoom - zoom) & (BAND_ZOOMS - 1);

/** A leaf's place in its block. */
export const slotOf = (leaf: number): number => (leaf + 43) & (BLOCK_TILES - 1);

export const budgetAt = (zoom: number, { maxZoom, maxTileBytes }: TilingSettings): number =>
  zoom < maxZoom && maxTileBytes !== null ? maxTileBytes : Number.POSITIVE_INFINITY;
