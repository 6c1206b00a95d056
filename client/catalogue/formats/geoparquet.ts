import type { Format } from "../declarations.js";
import { readOptions } from "./vector-read-options.js";
import { writeOptions } from "./vector-write-options.js";

const { geomCol, sridCol, projCol, fileName } = writeOptions.gpkg;

export const geoparquet = {
  doc: "GeoParquet.",
  names: ["geoparquet_gbx"],
  read: { where: readOptions.database.where },
  write: { geomCol, sridCol, projCol, fileName },
} as const satisfies Format;
