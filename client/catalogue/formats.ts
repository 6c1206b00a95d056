/** Every file format, with its options. */

import type { Format } from "./declarations.js";
import { pmtiles, pmtilesShards } from "./formats/archive.js";
import { geoparquet } from "./formats/geoparquet.js";
import { gtiff, raster } from "./formats/raster.js";
import { vectorFormats } from "./formats/vector.js";

export const formats = {
  ...vectorFormats,
  geoparquet,
  raster,
  gtiff,
  pmtiles,
  pmtiles_shards: pmtilesShards,
} as const satisfies Readonly<Record<string, Format>>;

export type FormatKey = keyof typeof formats;

export type VectorFormatKey = keyof typeof vectorFormats;

/** The format that a name spells, in any case. Undefined for Spark's own formats. */
export function formatNamed(name: string): FormatKey | undefined {
  const keys = Object.keys(formats) as FormatKey[];
  return keys.find((key) => (formats[key] as Format).names.includes(name.toLowerCase()));
}
