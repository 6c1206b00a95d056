import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../client/package-root.js";
import { writeBuildings } from "./buildings.js";

export interface Workload {
  readonly name: string;
  readonly minZoom: number;
  readonly maxZoom: number;
  readonly keepsEverything: boolean;
  /** A Natural Earth file under the data folder, and the attributes to take from it. Without one, buildings are generated. */
  readonly from?: readonly [file: string, ...attributes: string[]];
}

export const WORKLOADS: readonly Workload[] = [
  {
    name: "countries",
    minZoom: 0,
    maxZoom: 10,
    keepsEverything: false,
    from: ["ne_50m_admin_0_countries/ne_50m_admin_0_countries.shp", "NAME", "ISO_A3", "POP_EST"],
  },
  {
    name: "rivers",
    minZoom: 0,
    maxZoom: 12,
    keepsEverything: false,
    from: ["ne_10m_rivers_lake_centerlines.zip", "name", "scalerank"],
  },
  { name: "buildings", minZoom: 12, maxZoom: 14, keepsEverything: true },
];

export const BENCH_FOLDER = packagePath("out", "bench");

/** The one file that every tiler reads: line-delimited GeoJSON, which all of them take. Undefined where its data is absent. */
export function inputFile({ name, from }: Workload, dataFolder: string, python: string): string | undefined {
  const path = join(BENCH_FOLDER, `${name}.geojsonl`);
  if (existsSync(path)) return path;
  if (from && !existsSync(join(dataFolder, from[0]))) return undefined;
  mkdirSync(BENCH_FOLDER, { recursive: true });
  const draft = `${path}.draft`;
  if (from)
    execFileSync(python, [
      packagePath("bench", "peers.py"),
      "convert",
      join(dataFolder, from[0]),
      draft,
      ...from.slice(1),
    ]);
  else writeBuildings(draft, 1_000_000);
  renameSync(draft, path);
  return path;
}
