import { type Zippable, zipSync } from "fflate";
import type { Geometry, Position } from "geojson";
import { type ShapefileContent, shapefileParts, WGS84_PRJ } from "../../support/vector/shapefile.js";

export const point = (...coordinates: number[]): Geometry => ({ type: "Point", coordinates });

/** A square that runs clockwise, as a Shapefile's shells do. */
export const square = (from: number, to: number): Position[] => [
  [from, from],
  [from, to],
  [to, to],
  [to, from],
  [from, from],
];

export const ringText = (ring: Position[]) => `(${ring.map((position) => position.join(" ")).join(", ")})`;

/** Points on the diagonal, each with its number `n`. */
export function numberedPoints(count: number): ShapefileContent {
  return {
    fields: [{ name: "n", type: "N" }],
    features: Array.from({ length: count }, (_, n) => ({ geometry: point(n, n), properties: { n } })),
    prj: WGS84_PRJ,
  };
}

/** Shapefiles by their name in the archive, without extension. Level 0 stores them uncompressed. */
export function zipOf(layers: Record<string, ShapefileContent>, level: 0 | 6 = 6, others: Zippable = {}): Uint8Array {
  const members = Object.entries(layers).flatMap(([name, content]) =>
    Object.entries(shapefileParts(content)).map(([extension, bytes]) => [`${name}.${extension}`, bytes]),
  );
  return zipSync({ ...others, ...Object.fromEntries(members) }, { level, mtime: "2024-01-01" });
}

/** These two take JSON text, so that a test can write what `JSON.stringify` would not. */
export const feature = (properties: string, geometry = "null", more = "") =>
  `{"type":"Feature",${more}"properties":${properties},"geometry":${geometry}}`;

export const collection = (features: readonly string[], more = "") =>
  `{"type":"FeatureCollection",${more}"features":[${features.join(",\n")}]}`;

export const numberedFeatures = (count: number) =>
  Array.from({ length: count }, (_, n) => feature(`{"n":${n}}`, JSON.stringify(point(n, n))));

export const upTo = (count: number) => Array.from({ length: count }, (_, n) => n);
