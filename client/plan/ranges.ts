/** Checks the numbers that a map is given as options. */

import { GbxError } from "../errors.js";

/** Tile ids up to here are exact as doubles. */
export const MAX_ZOOM = 24;

export function checkZooms({ minZoom = 0, maxZoom }: { readonly minZoom?: number; readonly maxZoom?: number }): void {
  checkRange("minZoom", minZoom, 0, MAX_ZOOM);
  checkRange("maxZoom", maxZoom, 0, MAX_ZOOM);
  if (maxZoom !== undefined && minZoom > maxZoom) {
    throw new GbxError(`The minimum zoom, ${minZoom}, is above the maximum zoom, ${maxZoom}.`);
  }
}

export function checkRange(name: string, value: number | undefined, min: number, max: number, whole = true): void {
  if (value === undefined) return;
  if (typeof value === "number" && value >= min && value <= max && (!whole || Number.isInteger(value))) return;
  throw new GbxError(`${name} must be a ${whole ? "whole " : ""}number from ${min} to ${max}, not ${value}.`);
}
