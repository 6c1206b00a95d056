/** The tiers' folders mirror each other, so that whoever has one file open finds its twin by name. */

import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";

/** By the reason. A name that ends in a slash is a whole folder. */
type Exceptions = Record<string, readonly string[]>;

const SIDECAR_ONLY: Exceptions = {
  "Spark is reached by a pipe of Arrow batches": ["host/", "columns/builders", "columns/input", "columns/output"],
  "results and stages' rows go into those batches": ["columns/push-result", "stages/rows", "vector/row-batch"],
  "users' functions run in the sidecar on both tiers": ["udf/"],
  "JNA does this": ["gdal/library", "gdal/memory"],
  "the JDK or Hadoop does this": ["bytes/compare", "stores/transfer", "pmtiles/read/archive-file"],
  "Scala has this in a companion object": ["output/stores"],
};

const JAR_ONLY: Exceptions = {
  "Spark is reached by expressions and data sources": ["catalyst/", "formats/"],
  "those take one row at a time": ["vector/GeometryColumns", "vector/SplitRows"],
  "the sidecar imports this from the client": [
    "catalogue/",
    "columns/ColumnType",
    "mvt/assemble/Tiling",
    "output/Naming",
    "output/Publication",
    "raster/files/ListedRaster",
    "raster/map/WebMercator",
    "stores/Mounts",
    "text/Times",
  ],
  "the Python adapter does this": ["gdal/Parcels", "stores/HadoopSettings"],
  "Node does this": ["output/LocalPath", "pmtiles/Gzip", "text/JavaScript", "text/Spelling"],
  "a package from npm does this": ["text/EncodingNames", "tin/Expansion", "vector/files/Glob"],
  "the sidecar has plain values for these": [
    "mvt/repair/Bends",
    "mvt/repair/Cell",
    "mvt/repair/PairKey",
    "vector/files/Address",
  ],
};

function sourcesIn(folder: string, extension: string): string[] {
  return readdirSync(fileURLToPath(new URL(`../../${folder}`, import.meta.url)), { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(extension))
    .map((path) => path.slice(0, -extension.length).replaceAll("\\", "/"));
}

/** `geojson-probe` and `GeoJsonProbe` are one name. */
const spelling = (path: string): string => path.replaceAll("-", "").toLowerCase();

const sidecar = sourcesIn("udf-runtime", ".ts");
const jar = sourcesIn("jvm-bridge/src/main/scala/gbx", ".scala");

it.each([
  { tier: "sidecar", own: sidecar, other: jar, exceptions: SIDECAR_ONLY },
  { tier: "JAR", own: jar, other: sidecar, exceptions: JAR_ONLY },
])("each file of the $tier has a twin, or a reason to have none", ({ own, other, exceptions }) => {
  const twins = new Set(other.map(spelling));
  const excused = Object.values(exceptions).flat();
  const lone = own
    .filter((path) => !twins.has(spelling(path)))
    .map((path) => excused.find((name) => name.endsWith("/") && path.startsWith(name)) ?? path);
  expect([...new Set(lone)].sort()).toEqual(excused.sort());
});
