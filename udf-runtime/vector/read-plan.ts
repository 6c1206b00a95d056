import type { Field } from "../../client/catalogue/stages.js";
import type { GeoJsonFindings } from "./geojson/geojson-findings.js";
import type { GeoJsonProbe } from "./geojson/geojson-probe.js";
import type { GeoJsonSplit } from "./geojson/geojson-split.js";
import type { OgrFindings, OgrProbe } from "./ogr/ogr-probe.js";
import type { OgrSplit } from "./ogr/ogr-split.js";
import type { ShapefileFindings, ShapefileProbe } from "./shapefile/shapefile-probe.js";
import type { ShapefileSplit } from "./shapefile/shapefile-split.js";

/** A file, or part of one, to inspect. `scanBytes` is how much of it that takes reading. */
export type Probe = ShapefileProbe | GeoJsonProbe | OgrProbe;
export type Findings = ShapefileFindings | GeoJsonFindings | OgrFindings;
/** Consecutive features of one file, which take `bytes` there. */
export type Split = ShapefileSplit | GeoJsonSplit | OgrSplit;

export interface ReadPlan {
  fields: Field[];
  /** In the order of files and records. There may be none where the input has no features. */
  splits: Split[];
  /** Of the largest geometry, as its file stores it. An estimate where GDAL reads it. */
  largestFeatureBytes: number;
  /** Some CRS could be better described with GDAL. */
  lacksGdal: boolean;
  /** The columns that have one text in every row. */
  constants: Record<string, string>;
}
