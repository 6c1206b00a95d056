/** Every file format, with its options. */

import type { Format } from "./declarations.js";
import { pmtiles, pmtilesShards } from "./formats/archive.js";
import { geoparquet } from "./formats/geoparquet.js";
import { gtiff, raster } from "./formats/raster.js";
import { readOptions } from "./formats/vector-read-options.js";
import { writeOptions } from "./formats/vector-write-options.js";

export const formats = {
  vector: {
    doc: "Any vector format that GDAL knows.",
    names: ["vector_gbx", "ogr"],
    read: readOptions.any,
    write: writeOptions.vector,
  },
  shapefile: {
    doc: "ESRI Shapefiles, plain or zipped.",
    names: ["shapefile_gbx", "shapefile_ogr"],
    read: readOptions.text,
    write: writeOptions.shapefile,
  },
  geojson: {
    doc: "GeoJSON.",
    names: ["geojson_gbx", "geojson_ogr"],
    read: readOptions.any,
    write: writeOptions.geojson,
  },
  geojsonl: {
    doc: "Line-delimited GeoJSON.",
    names: ["geojsonl_gbx", "geojsonl_ogr"],
    read: readOptions.any,
    write: writeOptions.geojsonl,
  },
  gpkg: {
    doc: "GeoPackage.",
    names: ["gpkg_gbx", "gpkg_ogr"],
    needsGdal: "vector",
    read: readOptions.database,
    write: writeOptions.gpkg,
  },
  file_gdb: {
    doc: "ESRI File Geodatabases, plain or zipped.",
    names: ["file_gdb_gbx", "file_gdb_ogr"],
    needsGdal: "vector",
    read: readOptions.database,
    write: writeOptions.file_gdb,
  },
  geoparquet,
  raster,
  gtiff,
  pmtiles,
  pmtiles_shards: pmtilesShards,
} as const satisfies Readonly<Record<string, Format>>;

export type FormatKey = keyof typeof formats;

/** The formats that share the vector readers and writers. */
export type VectorFormatKey = Exclude<FormatKey, "geoparquet" | "raster" | "gtiff" | "pmtiles" | "pmtiles_shards">;

/** The format that a name spells, in any case. Undefined for Spark's own formats. */
export function formatNamed(name: string): FormatKey | undefined {
  const keys = Object.keys(formats) as FormatKey[];
  return keys.find((key) => (formats[key] as Format).names.includes(name.toLowerCase()));
}
