import type { Format } from "../declarations.js";
import { readOptions } from "./vector-read-options.js";
import { writeOptions } from "./vector-write-options.js";

const { geomCol, sridCol, projCol, fileName } = writeOptions.gpkg;

export const geoparquet = {
  doc:
    "GeoParquet. A folder gives its `.parquet`, `.geoparquet`, `.parq` and `.pq` files. It writes one file of " +
    "version 1.1, and needs GDAL only to write a CRS other than WGS 84.",
  names: ["geoparquet_gbx"],
  read: { where: readOptions.database.where },
  write: { geomCol, sridCol, projCol, fileName },
} as const satisfies Format;
