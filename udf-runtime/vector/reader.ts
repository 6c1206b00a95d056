/** Decides which reader takes some files: one of our own, or GDAL. */

import { VECTOR_ENDINGS } from "../../client/catalogue/vector-files.js";
import { InputError } from "../input-error.js";
import { withReader } from "./files/byte-reader.js";
import { endingsOf, withoutDoubtful } from "./files/endings.js";
import { extensionOf } from "./files/file-names.js";
import { expandPath } from "./files/path-expansion.js";
import { fileSource } from "./files/source.js";
import { zippedLayers } from "./shapefile/layers.js";
import type { VectorFormat, VectorOptions } from "./vector-options.js";

export type Reader =
  | { readonly kind: "shapefile" | "geojson" | "geojsonl" }
  /** Without a driver, GDAL picks one for each file. */
  | { readonly kind: "ogr"; readonly driver?: string; readonly files: readonly string[] };

const PRESET_DRIVERS: Readonly<Record<VectorFormat, string | undefined>> = {
  vector: undefined,
  shapefile: "ESRI Shapefile",
  geojson: "GeoJSON",
  geojsonl: "GeoJSONSeq",
  gpkg: "GPKG",
  file_gdb: "OpenFileGDB",
};

const OWN_READERS = ["shapefile", "geojson", "geojsonl"] as const;
const OTHER_JSON = /"type"\s*:\s*"Topology"|"esri(Geometry|FieldType)\w+"|"spatialReference"\s*:/;
const SNIFF_BYTES = 2048;

export async function readerFor(
  format: VectorFormat,
  paths: readonly string[],
  options: VectorOptions,
): Promise<Reader> {
  if (paths.length === 0) throw new InputError("There is no path to read. Pass a file, a folder or a pattern to load.");
  const driver = options.driverName || PRESET_DRIVERS[format];
  const isDriver = (name = ""): boolean => name.toLowerCase() === driver?.toLowerCase();
  const own = OWN_READERS.find((kind) => isDriver(PRESET_DRIVERS[kind]));
  if (own) return { kind: own };

  const files: string[] = [];
  for (const path of paths) files.push(...withoutDoubtful(await expandPath(path, [...endingsOf(driver), ".zip"])));
  const kind = driver === undefined ? await commonKind(files) : "ogr";
  return kind === "ogr" ? { kind, driver, files } : { kind };
}

async function commonKind(files: readonly string[]): Promise<Reader["kind"]> {
  const first = await kindOf(files[0]);
  for (const file of files.slice(1)) {
    if ((await kindOf(file)) === first) continue;
    throw new InputError(
      `${file}: is in another format than ${files[0]}. Read them apart, with a pattern or driverName.`,
    );
  }
  return first;
}

async function kindOf(file: string): Promise<Reader["kind"]> {
  const ending = extensionOf(file);
  if (ending === ".zip") return (await zippedLayers(file)).length > 0 ? "shapefile" : "ogr";
  if (VECTOR_ENDINGS["ESRI Shapefile"].includes(ending)) return "shapefile";
  if (ending === ".json") {
    const head = await withReader(await fileSource(file), (reader) => reader.read(0, SNIFF_BYTES));
    const text = head.toString("latin1");
    return OTHER_JSON.test(text) && !text.includes('"Feature') ? "ogr" : "geojson";
  }
  return [...VECTOR_ENDINGS.GeoJSON, ...VECTOR_ENDINGS.GeoJSONSeq].includes(ending) ? "geojson" : "ogr";
}
