/** Chooses the writer for a vector format: one of this package's own, or else one of GDAL's drivers. */

import { formats, type VectorFormatKey } from "../../catalogue/formats.js";
import { listOgrDrivers, type OgrDriver } from "../../catalogue/stages.js";
import { GbxError } from "../../errors.js";
import { answerOf } from "../../plan/answer.js";
import type { Compiler } from "../../plan/compiler.js";
import { suggest } from "../../suggest.js";
import type { WriteRequest } from "../write-request.js";
import { layerOf } from "./layer.js";
import { declaredType } from "./layer-type.js";
import type { VectorOptions, VectorWrite } from "./vector-write.js";
import { writeGeoJson, writeGeoJsonFolder, writeGeoJsonSequence } from "./write-geojson.js";
import { writeOgr } from "./write-ogr.js";
import { writeShapefile } from "./write-shapefile.js";

interface Writer {
  /** The format whose usual driver this is. */
  readonly key?: VectorFormatKey;
  readonly driver: string;
  readonly endings?: RegExp;
  readonly zips?: boolean;
  write(write: VectorWrite): Promise<void>;
}

const throughGdal = (driver: OgrDriver): Writer => ({ driver: driver.name, write: (write) => writeOgr(write, driver) });

const withEveryType = (name: string, extension: string): Writer =>
  throughGdal({ name, extensions: [extension], fieldTypes: [] });

const WRITERS: readonly Writer[] = [
  { key: "shapefile", driver: "ESRI Shapefile", endings: /\.(shp|shz|shp\.zip)$/i, zips: true, write: writeShapefile },
  { key: "geojson", driver: "GeoJSON", endings: /\.(geo)?json$/i, write: writeGeoJson },
  { driver: "GeoJSONSeq", endings: /\.(geojson(l|s|seq)|ndjson|jsonl)$/i, write: writeGeoJsonSequence },
  { key: "gpkg", endings: /\.gpkg$/i, ...withEveryType("GPKG", "gpkg") },
  { key: "file_gdb", endings: /\.gdb(\.zip|\/*)$/i, zips: true, ...withEveryType("OpenFileGDB", "gdb") },
];

export async function writeVector(compiler: Compiler, request: WriteRequest<VectorFormatKey>): Promise<void> {
  const { format: key, input, path, mode } = request;
  const options: VectorOptions = request.options;
  const format = formats[key].names[0];
  if (options.layerName === "") throw new GbxError(`${format}: layerName cannot be empty.`);
  const declared = declaredType(options.geometryType, format);
  const write = {
    compiler,
    format,
    path,
    mode,
    options,
    declared,
    layer: await layerOf(compiler, input, options, format),
  };
  if (key === "geojsonl") return writeGeoJsonFolder(write);

  const writer = ownWriter(key, write) ?? throughGdal(await findDriver(write));
  if (options.zip && !writer.zips) {
    throw new GbxError(`${format}: only Shapefiles and geodatabases can be zipped, not ${writer.driver}.`);
  }
  return writer.write(write);
}

function ownWriter(key: VectorFormatKey, { path, options: { driverName, fileName } }: VectorWrite): Writer | undefined {
  if (driverName !== undefined) return WRITERS.find(({ driver }) => driver.toLowerCase() === driverName.toLowerCase());
  return WRITERS.find((writer) => (key === "vector" ? writer.endings?.test(fileName ?? path) : writer.key === key));
}

async function findDriver({ compiler, format, path, options }: VectorWrite): Promise<OgrDriver> {
  const { driverName, fileName = path } = options;
  await compiler.gdal.ensure("vector");
  const all: OgrDriver[] = await answerOf(compiler, listOgrDrivers, { need: `writing ${driverName ?? fileName}` });
  // Those with no extension write to databases and services.
  const drivers = all
    .filter(({ extensions }) => extensions.length > 0)
    // Under its other extensions, GDAL would make a folder with a .csv inside.
    .map((driver) => (driver.name === "CSV" ? { ...driver, extensions: ["csv"] } : driver));
  if (driverName !== undefined) {
    const named = drivers.find(({ name }) => name.toLowerCase() === driverName.toLowerCase());
    if (named) return named;
    const names = drivers.map(({ name }) => name);
    throw new GbxError(
      `${format}: GDAL has no driver "${driverName}" that writes vector files. ${suggest(driverName, names)}`,
    );
  }
  const fitting = drivers.filter(
    ({ name, extensions }) =>
      !WRITERS.some(({ driver }) => driver === name) &&
      extensions.some((known) => fileName.toLowerCase().endsWith(`.${known}`)),
  );
  // LIBKML holds the whole document in memory.
  const found = fitting.find(({ name }) => name === "KML") ?? (fitting.length === 1 ? fitting[0] : undefined);
  if (found) return found;
  const examples = fitting.length > 0 ? fitting.map(({ name }) => name).join(" or ") : "GPKG or FlatGeobuf";
  throw new GbxError(
    `${format}: the name ${fileName} does not tell the format. Give the option "driverName", such as ${examples}.`,
  );
}
