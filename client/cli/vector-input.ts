/** The vector data that a command is given. */

import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { extname } from "node:path";
import { PARQUET_ENDINGS } from "../catalogue/stages.js";
import { storeOf } from "../catalogue/stores.js";
import { DOUBTFUL_ENDINGS, VECTOR_ENDINGS } from "../catalogue/vector-files.js";
import { GbxError } from "../errors.js";
import type { DataFrame, Session } from "../index.js";
import { stem } from "../sources/stem.js";
import { isStoreFile, storeFilesIn } from "./store-inputs.js";

export interface VectorInput {
  readonly path: string;
  readonly format: "vector_gbx" | "geoparquet_gbx";
  /** A folder or pattern of Shapefiles is one layer, and no file of these formats has a second. */
  readonly mayHaveLayers: boolean;
}

const ONE_LAYER = [".shp", ...VECTOR_ENDINGS.GeoJSON, ...VECTOR_ENDINGS.GeoJSONSeq, ...PARQUET_ENDINGS];
export const SURE_ENDINGS = Object.values(VECTOR_ENDINGS)
  .flat()
  .filter((ending) => !DOUBTFUL_ENDINGS.includes(ending));

export const endingOf = (path: string): string => extname(path).toLowerCase();

/** GeoParquet is known by its extension, or by those of a folder's files. `vector_gbx` tells the other formats apart. */
export function vectorInput(path: string): VectorInput {
  if (endingOf(path) === ".pmtiles") throw new GbxError(`${path}: holds tiles, not features. Give its source data.`);
  const endings = namesIn(path).map(endingOf);
  const isParquet = endings.some((ending) => PARQUET_ENDINGS.includes(ending));
  if (isParquet && endings.some((ending) => SURE_ENDINGS.includes(ending))) {
    throw new GbxError(`${path} holds files of several formats. Name the files, or give a pattern such as "*.shp".`);
  }
  const mayHaveLayers = !endings.some((ending) => ONE_LAYER.includes(ending) && !DOUBTFUL_ENDINGS.includes(ending));
  return { path, format: isParquet ? "geoparquet_gbx" : "vector_gbx", mayHaveLayers };
}

/** Those of a folder's files at any depth, or else the path itself. */
export function namesIn(path: string): string[] {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return storeFilesIn(path) ?? [path];
  return readdirSync(path, { recursive: true, encoding: "utf8" }).filter((name) => !/(^|[/\\])[._]/.test(name));
}

export function isSameFile(one: string, other: string): boolean {
  const plain = (address: string): string =>
    `${storeOf(address)}${address.replace(/^\w+:|\/+$/g, "").replace(/\/+/g, "/")}`;
  if (storeOf(one)) return plain(one) === plain(other);
  return existsSync(one) && existsSync(other) && realpathSync(one) === realpathSync(other);
}

/** The layers that have geometry. */
export async function layerNames(spark: Session, { path, format, mayHaveLayers }: VectorInput): Promise<string[]> {
  return mayHaveLayers ? spark.read.format(format).layers(path) : [stem(path)];
}

/** What to call an input's only layer. In one file a table may come before it, and several files may each differ. */
export function soleLayer({ path, mayHaveLayers }: VectorInput, names: readonly string[]): string | undefined {
  const isOneFile =
    endingOf(path) === ".gdb" || isStoreFile(path) || statSync(path, { throwIfNoEntry: false })?.isFile();
  return mayHaveLayers && isOneFile ? names[0] : undefined;
}

export function readLayer(
  spark: Session,
  { path, format }: VectorInput,
  layerName?: string,
  encoding?: string,
): DataFrame {
  return spark.read
    .format(format)
    .options(format === "vector_gbx" ? { encoding, layerName } : {})
    .load(path);
}
