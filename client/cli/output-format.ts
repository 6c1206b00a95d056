import { basename, dirname } from "node:path";
import { PARQUET_ENDINGS } from "../catalogue/stages.js";
import { VECTOR_ENDINGS } from "../catalogue/vector-files.js";
import { GbxError } from "../errors.js";
import { withoutEndSlash } from "../jobs/output/paths.js";
import { endingOf } from "./vector-input.js";

/** The arguments of a write whose output is exactly the path that the user gave. */
export interface Destination {
  readonly format: string;
  readonly path: string;
  readonly options: Readonly<Record<string, string | boolean>>;
}

export function destinationOf(output: string): Destination {
  const path = withoutEndSlash(output);
  const ending = endingOf(path);
  // Without `fileName`, a folder that is in the way would be written into.
  const named = (format: string, options = {}): Destination => ({
    format,
    path: dirname(path),
    options: { ...options, fileName: basename(path) },
  });
  if (ending === ".shp") return { format: "shapefile_gbx", path, options: {} };
  if (VECTOR_ENDINGS.GeoJSONSeq.includes(ending)) return { format: "geojsonl_gbx", path, options: {} };
  if (ending === ".zip") return named(/\.gdb\.zip$/i.test(path) ? "file_gdb_gbx" : "shapefile_gbx", { zip: true });
  if (ending === ".pmtiles") return named("pmtiles");
  if (PARQUET_ENDINGS.includes(ending)) return named("geoparquet_gbx");
  const driverName = Object.keys(VECTOR_ENDINGS).find((driver) => VECTOR_ENDINGS[driver].includes(ending));
  // GDAL would make a folder of this name, with a .csv inside.
  if (driverName && ending !== ".tsv") return named("vector_gbx", { driverName });
  throw new GbxError(
    `${output}: its extension names no format that can be written. ` +
      "End it in one such as .shp, .shp.zip, .geojson, .geojsonl, .gpkg, .gdb, .parquet or .fgb.",
  );
}
