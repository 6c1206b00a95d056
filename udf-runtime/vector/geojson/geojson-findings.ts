import { InputError } from "../../input-error.js";
import type { Source } from "../files/source.js";
import type { ColumnNames, FoundAttribute } from "../schema/attribute.js";
import type { Crs } from "../schema/crs.js";
import { lookedUp } from "../schema/known-crs.js";
import { sameCrs } from "./declared-crs.js";
import type { Context } from "./feature-walker.js";
import type { GeoJsonSplit } from "./geojson-split.js";

/** Consecutive features. */
export interface FeatureRange {
  start: number;
  context: Context;
  count: number;
  bytes: number;
}

export interface GeoJsonFindings {
  format: "geojson";
  source: Source;
  attributes: FoundAttribute[];
  /** Whether some feature has an id that its `id` property does not repeat. */
  hasOwnIds: boolean;
  /** What a `crs` member in this part of the file says. */
  crs?: Crs;
  ranges: FeatureRange[];
  largestFeatureBytes: number;
}

/** The CRS of each file that declares one, in whichever of its probes. */
export function declaredCrsByPath(findings: readonly GeoJsonFindings[]): Map<string, Crs> {
  const byPath = new Map<string, Crs>();
  for (const { source, crs } of findings) {
    if (crs === undefined) continue;
    if (!sameCrs(crs, byPath.get(source.path) ?? crs)) {
      throw new InputError(`${source.name}: its crs members differ. Put each CRS in a file of its own.`);
    }
    byPath.set(source.path, crs);
  }
  return new Map([...byPath].map(([path, crs]) => [path, lookedUp(crs)]));
}

export function geoJsonSplits(
  { format, source, ranges }: GeoJsonFindings,
  crs: Crs,
  names: ColumnNames,
): GeoJsonSplit[] {
  return ranges.map((range) => ({ format, source, crs, names, ...range }));
}
