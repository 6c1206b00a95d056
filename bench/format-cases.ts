/** The formats that are measured, and this product's side of each measurement. */

import { mkdirSync, rmSync, utimesSync } from "node:fs";
import { join } from "node:path";
import type { DataFrame, Session } from "../client/index.js";
import { buildings, writeFeatures } from "./generated.js";
import { BENCH_FOLDER, made } from "./workloads.js";

export interface FormatCase {
  /** The format's name without `_gbx`. */
  readonly name: string;
  readonly file: string;
  /** Only the formats that have one are timed beside pyogrio. */
  readonly driver?: string;
}

export const FORMAT_CASES: readonly FormatCase[] = [
  { name: "shapefile", file: "buildings.shp", driver: "ESRI Shapefile" },
  { name: "geojsonl", file: "buildings.geojsonl", driver: "GeoJSONSeq" },
  { name: "gpkg", file: "buildings.gpkg", driver: "GPKG" },
  { name: "geojson", file: "buildings.geojson" },
  { name: "file_gdb", file: "buildings.gdb" },
  { name: "geoparquet", file: "buildings.parquet" },
];

export interface Run {
  readonly seconds: number;
  readonly answer?: string;
}

/** A query that needs every value of every column. The first four do not depend on how a format spells geometry. */
export const sumsOver = (geometry: string): string[] => [
  "count(*)",
  "sum(ref)",
  "sum(crc32(kind))",
  "sum(bigint(round(height * 10)))",
  `sum(crc32(${geometry}))`,
  `count_if(${geometry}_srid = '4326' AND length(${geometry}_srid_proj) > 0)`,
];

/** Includes finding the columns, which nothing may remember from the run before. */
export async function timeRead(spark: Session, { name }: FormatCase, path: string): Promise<Run> {
  utimesSync(path, new Date(), new Date());
  const start = performance.now();
  const frame = spark.read.format(`${name}_gbx`).load(path);
  const [row] = await frame.selectExpr(...sumsOver((await frame.columns()).at(-3) ?? "")).collect();
  return { seconds: (performance.now() - start) / 1000, answer: Object.values(row).join(" ") };
}

export async function timeWrite(frame: DataFrame, { name }: FormatCase, path: string): Promise<Run> {
  const start = performance.now();
  await frame.write.format(`${name}_gbx`).save(path);
  return { seconds: (performance.now() - start) / 1000 };
}

export const OUTPUTS = join(BENCH_FOLDER, "formats");

/** A path for the format's file in an empty folder. */
export function freshOutput(writer: string, { file }: FormatCase): string {
  const folder = join(OUTPUTS, writer);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  return join(folder, file);
}

/** The buildings as line-delimited GeoJSON, which is kept between runs. */
export const buildingsFile = (count: number): string =>
  made(`buildings-${count}.geojsonl`, (draft) => writeFeatures(draft, buildings(count)));
