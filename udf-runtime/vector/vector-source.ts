/**
 * The vector readers, in four steps that may each run in another process: list, inspect, plan, read. Everything passed
 * from one step to the next is plain JSON.
 */

import { basename } from "node:path";
import type { Field } from "../../client/catalogue/stages.js";
import type { ColumnBuilder } from "../columns/builders.js";
import { parseBox } from "./box.js";
import { withoutExtension } from "./files/file-names.js";
import { declaredCrsByPath, geoJsonSplits } from "./geojson/geojson-findings.js";
import { listGeoJson } from "./geojson/geojson-probe.js";
import { readGeoJson } from "./geojson/geojson-split.js";
import { inspectGeoJson } from "./geojson/survey.js";
import { inspectOgr, listOgr, ogrLayers } from "./ogr/ogr-probe.js";
import { ogrSplits, readOgr } from "./ogr/ogr-split.js";
import type { Findings, Probe, ReadPlan, Split } from "./read-plan.js";
import { readerFor } from "./reader.js";
import { type ColumnNames, FEATURE_ID, geometryColumns } from "./schema/attribute.js";
import { mergeColumns } from "./schema/columns.js";
import { type Crs, WGS84 } from "./schema/crs.js";
import { shapefileLayers } from "./shapefile/layers.js";
import { inspectShapefile, listShapefiles } from "./shapefile/shapefile-probe.js";
import { readShapefile, shapefileSplits } from "./shapefile/shapefile-split.js";
import type { VectorFormat, VectorOptions } from "./vector-options.js";

export type { Field, VectorFormat, VectorOptions };

/** Finds the files behind `paths`, reading little more than their headers. */
export async function listProbes(
  format: VectorFormat,
  paths: readonly string[],
  options: VectorOptions,
): Promise<Probe[]> {
  parseBox(options.bbox);
  const reader = await readerFor(format, paths, options);
  if (reader.kind === "ogr") return listOgr(reader.files, reader.driver);
  return reader.kind === "shapefile" ? listShapefiles(paths, options) : listGeoJson(reader.kind, paths, options);
}

/** The names of the layers that have geometry, in the first file behind `path`. */
export async function layersOf(format: VectorFormat, path: string, options: VectorOptions): Promise<string[]> {
  const reader = await readerFor(format, [path], options);
  if (reader.kind === "ogr") return ogrLayers((await listOgr(reader.files.slice(0, 1), reader.driver))[0]);
  if (reader.kind === "shapefile") return shapefileLayers(path);
  const [{ source }] = await listGeoJson(reader.kind, [path], { ...options, layerName: "", layerNumber: 0 });
  return [withoutExtension(basename(source.path))];
}

export async function inspect(probe: Probe, options: VectorOptions): Promise<Findings> {
  if (probe.format === "ogr") return inspectOgr(probe, options);
  return probe.format === "shapefile" ? inspectShapefile(probe) : inspectGeoJson(probe, options);
}

/** `findings` come in the order of their probes. */
export function planRead(findings: readonly Findings[], options: VectorOptions): ReadPlan {
  const geoJson = findings.filter((found) => found.format === "geojson");
  const hasOwnIds = geoJson.some((found) => found.hasOwnIds);
  const attributes = findings.flatMap((found) => found.attributes);
  const kept = attributes.filter(({ repeat }) => hasOwnIds || repeat !== FEATURE_ID);
  const geometry = findings.flatMap((found) => (found.format === "ogr" ? (found.geometry ?? []) : "geom_0"))[0];
  const { fields, names } = mergeColumns(kept, geometry ?? (kept.length > 0 ? undefined : "geom_0"), options.asWKB);
  const declared = declaredCrsByPath(geoJson);
  const splits = findings.flatMap((found): Split[] => {
    if (found.format === "ogr") return ogrSplits(found, names);
    if (found.format === "shapefile") return shapefileSplits(found, names);
    return geoJsonSplits(found, declared.get(found.source.path) ?? WGS84, names);
  });
  const largestFeatureBytes = findings.reduce((most, found) => Math.max(most, found.largestFeatureBytes), 0);
  const lacksGdal = splits.some((split) => split.format !== "ogr" && split.crs.lacksGdal);
  return { fields, splits, largestFeatureBytes, lacksGdal, constants: sharedCrs(splits, names) };
}

function sharedCrs(splits: readonly Split[], { geometry }: ColumnNames): Record<string, string> {
  const [first, ...others] = splits.map((split): Crs | undefined =>
    split.format === "ogr" ? split.layer.crs[0] : split.crs,
  );
  if (!first || others.some((crs) => crs?.srid !== first.srid || crs.proj !== first.proj)) return {};
  const [, srid, proj] = geometryColumns(geometry);
  return { [srid]: first.srid, [proj]: first.proj };
}

/** Batches of fresh builders, one for each of `fields`, which are any of the plan's in any order. No batch is empty. */
export function readSplit(
  split: Split,
  fields: readonly Field[],
  options: VectorOptions,
): AsyncIterable<ColumnBuilder[]> {
  if (split.format === "ogr") return readOgr(split, fields, options);
  return split.format === "shapefile" ? readShapefile(split, fields, options) : readGeoJson(split, fields, options);
}
