/** What each of GDAL's drivers has to be told, so that it keeps all that it can. */

import { WGS84_SPELLINGS } from "./crs.js";
import { freeName, type NameRules } from "./field-names.js";
import type { FieldKind } from "./field-values.js";
import type { TypeRules } from "./layer-type.js";
import type { Findings } from "./parts.js";

export interface Content {
  readonly names: readonly string[];
  readonly kinds: readonly FieldKind[];
  readonly findings: Findings;
}

export interface OgrProfile extends TypeRules {
  /** What messages call the output. */
  readonly noun?: string;
  readonly names?: NameRules;
  /** For an output that is a folder: the files in one. */
  readonly owns?: string;
  /** Files that describe an old output, from the name of its main file. */
  readonly stale?: (target: string) => readonly string[];
  readonly fileOptions?: readonly string[];
  readonly layerName?: (stem: string) => string;
  readonly layerOptions?: (content: Content) => readonly string[];
  readonly warnings?: (content: Content) => readonly string[];
  readonly emptyAsNull?: boolean;
  readonly nanIsNull?: boolean;
  /** All of a layer's vertices have a Z, or none has. */
  readonly fillsZ?: boolean;
  /** The geometry and every value are given as their exact text, where GDAL's would have 15 digits. */
  readonly asText?: boolean;
}

/** A column of the same name would be taken for the ids, and so could not repeat a value or be NULL. */
const idOption = (usual: string, names: readonly string[]): string =>
  `FID=${freeName(usual, (name) => names.some((other) => other.toLowerCase() === name.toLowerCase()))}`;

const journals = (target: string): string[] => ["-wal", "-shm", "-journal"].map((ending) => target + ending);

const beside = (target: string, extension: string): string => target.replace(/\.[^./]*$/, extension);

/**
 * A geodatabase rounds coordinates to a grid. This is the finest that spans `reach` either way, with steps of a power of
 * two, so that nothing else is rounded.
 */
function grid(origins: readonly string[], scale: string, reach: number, least: number): string[] {
  const span = Math.max(least, 2 ** Math.ceil(Math.log2(reach + 1)));
  return [...origins.map((origin) => `${origin}=${-span}`), `${scale}=${2 ** 51 / span}`];
}

function geodatabaseOptions({ names, kinds, findings }: Content): string[] {
  const [xy, z, m] = findings.reach;
  const isDegrees = xy <= 400 && (findings.crs !== "" || xy > 0);
  const needsNewTypes = kinds.some((kind) => kind === "bigint" || kind === "date" || kind.startsWith("timestamp"));
  return [
    "GEOMETRY_NAME=SHAPE",
    idOption("OBJECTID", names),
    "TIME_IN_UTC=YES",
    ...(needsNewTypes ? ["TARGET_ARCGIS_VERSION=ARCGIS_PRO_3_2_OR_LATER"] : []),
    ...grid(["XORIGIN", "YORIGIN"], "XYSCALE", xy, isDegrees ? 2 ** 9 : 2 ** 26),
    ...grid(["ZORIGIN"], "ZSCALE", z, 2 ** 17),
    ...grid(["MORIGIN"], "MSCALE", m, 2 ** 17),
  ];
}

const mayRound = (): string[] => ["this format may round numbers and coordinates, drop M, and change text and NULLs."];

const PROFILES: Readonly<Record<string, OgrProfile>> = {
  GPKG: {
    noun: "a GeoPackage",
    names: { reserved: ["geom"] },
    stale: journals,
    layerName: (stem) => (/^(gpkg|sqlite_|rtree_|[^\p{L}\p{N}_])/iu.test(stem) ? "layer" : stem),
    layerOptions: ({ names }) => ["GEOMETRY_NAME=geom", idOption("fid", names)],
    nanIsNull: true,
  },
  OpenFileGDB: {
    noun: "a File Geodatabase",
    oneKind: "a geodatabase's layer",
    names: { reserved: ["SHAPE"] },
    owns: "gdb|timestamps|.*\\.lock|a[0-9a-f]{8}\\..*",
    layerName: () => "layer",
    layerOptions: geodatabaseOptions,
    fillsZ: true,
    emptyAsNull: true,
  },
  SQLite: {
    names: { reserved: ["GEOMETRY"] },
    stale: journals,
    layerOptions: ({ names }) => ["LAUNDER=NO", idOption("ogc_fid", names)],
    nanIsNull: true,
  },
  FlatGeobuf: {
    // Its index has no place for a feature without a geometry.
    layerOptions: ({ findings }) => [`SPATIAL_INDEX=${findings.nulls > 0 ? "NO" : "YES"}`],
    fillsZ: true,
    emptyAsNull: true,
  },
  CSV: {
    names: { reserved: ["WKT"] },
    layerOptions: () => ["STRING_QUOTING=IF_NEEDED"],
    warnings: ({ findings: { crs } }) =>
      crs === "" || WGS84_SPELLINGS.includes(crs)
        ? []
        : [`CSV does not record the CRS, which is ${crs.slice(0, 100)}.`],
    asText: true,
  },
  // Without extensions it refuses any column that is not in its own schema.
  GPX: { fileOptions: ["GPX_USE_EXTENSIONS=YES"], warnings: mayRound },
  GML: { stale: (target) => [beside(target, ".gfs")], emptyAsNull: true, warnings: mayRound },
  "MapInfo File": {
    stale: (target) => [beside(target, ".ind")],
    layerOptions: () => ["ENCODING=UTF-8"],
    emptyAsNull: true,
    warnings: mayRound,
  },
};

export const profileOf = (driver: string): OgrProfile => PROFILES[driver] ?? { warnings: mayRound };
