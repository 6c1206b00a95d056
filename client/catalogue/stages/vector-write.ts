/** Writing vector files: each task makes parts in the scratch, and then one task makes the output's files of them. */

import { stage } from "../declarations.js";
import { t } from "../types.js";
import type { ScratchSettings } from "./output.js";

const answer = { json: t.string };

/** Input starts with `geometry` and `crs`, which is a code such as `EPSG:4326`, other text, or empty if unknown. */
export interface PartSettings extends ScratchSettings {
  readonly geometryColumn: string;
  /** For a format that has no empty geometries. */
  readonly emptyAsNull: boolean;
}

/** What one task wrote and saw. A task that meets a second CRS stops there. */
export interface PartFindings {
  /** In the scratch, in order. */
  readonly files: readonly string[];
  readonly rows: number;
  /** Geometries that were NULL or, with `emptyAsNull`, made so. */
  readonly nulls: number;
  readonly empties: number;
  /** The ISO WKB codes of the geometries that were written. */
  readonly types: readonly number[];
  /** Of the geometries that have vertices. */
  readonly crs: readonly string[];
  /** How far from 0 any x or y, any Z and any M lies. */
  readonly reach: readonly number[];
  /** For each attribute: the bytes in its longest text, and whether any text is empty or has a space at an end. */
  readonly widths?: readonly number[];
  readonly padded?: readonly boolean[];
  /** Whether a Z or an M had no place in a GeoJSON position. */
  readonly droppedOrdinates?: boolean;
}

export interface GeoJsonPartSettings extends PartSettings {
  /** The text on either side of each feature. */
  readonly before: string;
  readonly after: string;
  readonly toMulti: boolean;
  /** The most features in a part, unless 0. */
  readonly maxRecords: number;
  /** If given, any CRS but these is reprojected to WGS 84. */
  readonly keptCrs?: readonly string[];
}

/** The input's third column is the properties, as JSON. A task with rows gives one `PartFindings`. */
export const writeGeoJsonParts = stage<GeoJsonPartSettings>()("write_geojson_parts", answer);

/** How a column lies in memory, as in Arrow. As `bytes`, a number or a time is its shortest exact text. */
export type Layout = "bytes" | "bit" | "int32" | "int64" | "float64";

export interface SpoolSettings extends PartSettings {
  /** Of the attributes. */
  readonly layouts: readonly Layout[];
  readonly asWkt: boolean;
}

/** The input's other columns are the attributes. A task with rows gives one `PartFindings`. */
export const spoolFeatures = stage<SpoolSettings>()("spool_features", answer);

/** One file of GeoJSON parts, less the first `skip` bytes of the first. */
export interface JoinedFile {
  readonly kind: "joined";
  readonly name: string;
  readonly head: string;
  readonly skip: number;
  readonly tail: string;
}

export interface ShapefileFiles {
  readonly kind: "shapefile";
  readonly shp: string;
  readonly shx: string;
  readonly dbf: string;
  readonly shapeType: number;
  readonly hasM: boolean;
  readonly maxShpBytes: number;
  /** In base 64. */
  readonly dbfHeader: string;
  /** One for each attribute or, if there is none, one for the record's number. */
  readonly cells: readonly { readonly width: number; readonly isNumber: boolean }[];
}

export interface OgrDataset {
  readonly kind: "ogr";
  readonly name: string;
  readonly driver: string;
  readonly fileOptions: readonly string[];
  readonly layer: string;
  readonly layerOptions: readonly string[];
  /** GDAL's code. */
  readonly geometryType: number;
  readonly toMulti: boolean;
  readonly crs: string;
  /** The spooled columns, geometry first, with their format strings in Arrow's C interface. */
  readonly columns: readonly { readonly name: string; readonly format: string }[];
  /** Whether the first column is the layer's geometry, and not a field of WKT. */
  readonly isSpatial: boolean;
  readonly batchOptions: readonly string[];
}

export interface AssemblySettings extends ScratchSettings {
  readonly parts: readonly string[];
  readonly output?: JoinedFile | ShapefileFiles | OgrDataset;
  /** The text of further files, by their names. */
  readonly texts: Readonly<Record<string, string>>;
  /** The name of a zip that takes the place of all the files. */
  readonly zip?: string;
}

export interface Assembly {
  /** In the scratch. */
  readonly folder: string;
  /** The files and folders in it, sorted. */
  readonly names: readonly string[];
  readonly warnings: readonly string[];
}

/** Gives an `Assembly`. */
export const assembleVector = stage<AssemblySettings>()("assemble_vector", answer);

export interface OgrDriver {
  readonly name: string;
  /** Without dots, the usual one first. */
  readonly extensions: readonly string[];
  /** Such as `Integer64`. Empty where the driver does not say. */
  readonly fieldTypes: readonly string[];
}

/** Gives each `OgrDriver` that can create vector files. `need` is what for, should GDAL be missing. */
export const listOgrDrivers = stage<{ need: string }>()("list_ogr_drivers", answer);
