/** The formats that share the vector readers and writers. */

import type { Format } from "../declarations.js";
import { readOptions } from "./vector-read-options.js";
import { writeOptions } from "./vector-write-options.js";

export const vectorFormats = {
  vector: {
    doc:
      "Any vector format. A folder gives the files of the five formats that follow, and `.fgb`, `.kml`, `.kmz`, " +
      "`.csv`, `.tsv`, `.gml`, `.gpx`, `.tab`, `.mif`, `.sqlite`, `.topojson` and `.dxf`. It writes the format of " +
      "`driverName`, else that of the extension. All but Shapefile and GeoJSON need GDAL.",
    names: ["vector_gbx", "ogr"],
    read: readOptions.any,
    write: writeOptions.vector,
  },
  shapefile: {
    doc:
      "ESRI Shapefile, loose or zipped. A folder gives its `.shp`, `.zip` and `.shz` files. It writes a `.shp` " +
      "with its `.shx`, `.dbf`, `.cpg` and `.prj`, or one `.shp.zip`, and needs GDAL only to write a CRS other " +
      "than WGS 84.",
    names: ["shapefile_gbx", "shapefile_ogr"],
    read: readOptions.text,
    write: writeOptions.shapefile,
  },
  geojson: {
    doc:
      "GeoJSON. A folder gives its `.geojson` and `.json` files, and the line-delimited ones. It writes one " +
      "`.geojson`.",
    names: ["geojson_gbx", "geojson_ogr"],
    read: readOptions.any,
    write: writeOptions.geojson,
  },
  geojsonl: {
    doc:
      "Line-delimited GeoJSON. A folder gives its `.geojsonl`, `.geojsons`, `.geojsonseq`, `.ndjson` and `.jsonl` " +
      "files, and plain GeoJSON too. It writes a folder of `part-*.geojsonl` with `_SUCCESS`, and needs GDAL only " +
      "to reproject.",
    names: ["geojsonl_gbx", "geojsonl_ogr"],
    read: readOptions.any,
    write: writeOptions.geojsonl,
  },
  gpkg: {
    doc: "GeoPackage. A folder gives its `.gpkg` and `.zip` files. It writes one `.gpkg`, with a spatial index.",
    names: ["gpkg_gbx", "gpkg_ogr"],
    needsGdal: "vector",
    read: readOptions.database,
    write: writeOptions.gpkg,
  },
  file_gdb: {
    doc: "ESRI File Geodatabase. It reads a `.gdb` folder or a `.zip`, and writes a `.gdb` folder or one `.gdb.zip`.",
    names: ["file_gdb_gbx", "file_gdb_ogr"],
    needsGdal: "vector",
    read: readOptions.database,
    write: writeOptions.file_gdb,
  },
} as const satisfies Readonly<Record<string, Format>>;
