/**
 * Readers for Shapefile and GeoJSON, in four steps that may each run in another process: list, inspect, plan, read.
 * Everything passed from one step to the next is plain JSON.
 */

import type { ColumnBuilder } from "../columns/builders.js";
import { InputError } from "../input-error.js";
import { type GeoJsonFindings, inspectGeoJson } from "./geojson/inspect.js";
import { type GeoJsonProbe, listGeoJson } from "./geojson/probes.js";
import { declaredCrsByPath, type GeoJsonSplit, geoJsonSplits, readGeoJson } from "./geojson/read.js";
import type { VectorFormat, VectorOptions } from "./options.js";
import { FEATURE_ID, type Field, mergeColumns } from "./schema/columns.js";
import { WGS84 } from "./schema/crs.js";
import { inspectShapefile, listShapefiles, type ShapefileFindings, type ShapefileProbe } from "./shapefile/inspect.js";
import { readShapefile, type ShapefileSplit, shapefileSplits } from "./shapefile/read.js";

export type { Field, VectorFormat, VectorOptions };

/** A file, or part of one, to inspect. `scanBytes` is how much of it that takes reading. */
export type Probe = ShapefileProbe | GeoJsonProbe;
export type Findings = ShapefileFindings | GeoJsonFindings;
/** Consecutive features of one file, which take `bytes` there. */
export type Split = ShapefileSplit | GeoJsonSplit;

export interface ReadPlan {
  fields: Field[];
  /** In the order of files and records. There are none where the input has no features. */
  splits: Split[];
  /** Of the largest geometry, as its file stores it. */
  largestFeatureBytes: number;
}

/** Finds the files behind `paths`, reading little more than their headers. */
export async function listProbes(
  format: VectorFormat,
  paths: readonly string[],
  options: VectorOptions,
): Promise<Probe[]> {
  if (paths.length === 0) throw new InputError("There is no path to read. Pass a file, a folder or a pattern to load.");
  return format === "shapefile" ? listShapefiles(paths, options) : listGeoJson(format, paths, options);
}

export function inspect(probe: Probe, options: VectorOptions): Promise<Findings> {
  return probe.format === "shapefile" ? inspectShapefile(probe) : inspectGeoJson(probe, options);
}

/** `findings` come in the order of their probes. */
export function planRead(findings: readonly Findings[], options: VectorOptions): ReadPlan {
  const geoJson = findings.filter((found) => found.format === "geojson");
  const hasOwnIds = geoJson.some((found) => found.hasOwnIds);
  const attributes = findings.flatMap((found) => found.attributes);
  const kept = attributes.filter(({ repeat }) => hasOwnIds || repeat !== FEATURE_ID);
  const { fields, renames } = mergeColumns(kept, options.asWKB);
  const declared = declaredCrsByPath(geoJson);
  const splits = findings.flatMap((found): Split[] =>
    found.format === "shapefile"
      ? shapefileSplits(found, renames)
      : geoJsonSplits(found, declared.get(found.source.path) ?? WGS84, renames),
  );
  const largestFeatureBytes = findings.reduce((most, found) => Math.max(most, found.largestFeatureBytes), 0);
  return { fields, splits, largestFeatureBytes };
}

/** Batches of fresh builders, one for each of `fields`, which are any of the plan's in any order. No batch is empty. */
export function readSplit(
  split: Split,
  fields: readonly Field[],
  options: VectorOptions,
): AsyncIterable<ColumnBuilder[]> {
  return split.format === "shapefile" ? readShapefile(split, fields, options) : readGeoJson(split, fields, options);
}
