/** Every file format, with its options. */

import type { Format, Options } from "./declarations.js";

const vectorOptions = {
  asWKB: { kind: "boolean", default: true, doc: "`false` gives geometry as WKT." },
  chunkSize: { kind: "int", default: 10_000, min: 1, doc: "The most rows in one batch." },
  layerName: { kind: "string", doc: "The layer to read. Wins over `layerNumber`." },
  layerNumber: { kind: "int", min: 0, aliases: ["layerN"], doc: "The layer to read, counted from 0." },
  encoding: { kind: "string", doc: "The text's encoding, where the file names none or a wrong one." },
} as const satisfies Options;

const geojsonOptions = {
  ...vectorOptions,
  multi: { kind: "boolean", doc: "`true` insists on a sequence of features, `false` on one document." },
} as const satisfies Options;

export const formats = {
  shapefile: {
    doc: "ESRI Shapefiles, plain or zipped.",
    names: ["shapefile_gbx", "shapefile_ogr"],
    read: vectorOptions,
  },
  geojson: {
    doc: "GeoJSON.",
    names: ["geojson_gbx", "geojson_ogr"],
    read: geojsonOptions,
  },
  geojsonl: {
    doc: "Line-delimited GeoJSON.",
    names: ["geojsonl_gbx", "geojsonl_ogr"],
    read: geojsonOptions,
  },
  pmtiles: {
    doc: "One PMTiles archive, from the columns `z`, `x`, `y` and `bytes`.",
    names: ["pmtiles"],
    write: {
      metadataJson: { kind: "string", default: "{}", doc: "The archive's metadata, a JSON object." },
      tileType: {
        kind: "int",
        choices: { mvt: 1, png: 2, jpeg: 3, jpg: 3, webp: 4, avif: 5 },
        doc: "What the header says the tiles are. Detected unless given.",
      },
      tileCompression: {
        kind: "int",
        choices: { none: 1, gzip: 2, brotli: 3, zstd: 4 },
        doc: "How the header says the tiles are compressed. Gzip is detected. Tiles are stored as they come.",
      },
      fileName: { kind: "string", doc: "The archive's name, with the save path as its folder." },
    },
  },
} as const satisfies Readonly<Record<string, Format>>;

export type FormatKey = keyof typeof formats;

/** The format that a name spells, in any case. Undefined for Spark's own formats. */
export function formatNamed(name: string): FormatKey | undefined {
  const keys = Object.keys(formats) as FormatKey[];
  return keys.find((key) => (formats[key] as Format).names.includes(name.toLowerCase()));
}
