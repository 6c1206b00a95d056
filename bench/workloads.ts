import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../client/package-root.js";
import { buildings, type Feature, island, points, writeFeatures } from "./generated.js";

export const BENCH_FOLDER = packagePath("out", "bench");

/** Made-up features, or a file under the data folder and the attributes to take from it. */
interface Data {
  readonly name: string;
  readonly from: (() => Iterable<Feature>) | readonly [file: string, ...attributes: string[]];
}

export interface Workload {
  readonly name: string;
  readonly data: Data;
  readonly minZoom: number;
  readonly maxZoom: number;
  /** `none` turns every tiler's dropping off, and `wanted` turns the peers' on. Otherwise each has its defaults. */
  readonly thinning?: "none" | "wanted";
}

const workload = (name: string, from: Data["from"], maxZoom: number, rest?: Partial<Workload>): Workload => ({
  name,
  data: { name: name.replaceAll(" ", "-"), from },
  minZoom: 0,
  maxZoom,
  ...rest,
});

const UNTHINNED = { minZoom: 12, thinning: "none" } as const;

export const BUILDINGS = workload("buildings", () => buildings(1e6), 14, UNTHINNED);
export const FAR_BUILDINGS: Workload = { ...BUILDINGS, name: "buildings from zoom 0", minZoom: 0, thinning: "wanted" };

export const RACED: readonly Workload[] = [
  workload("countries", ["ne_50m_admin_0_countries/ne_50m_admin_0_countries.shp", "NAME", "ISO_A3", "POP_EST"], 10),
  workload("rivers", ["ne_10m_rivers_lake_centerlines.zip", "name", "scalerank"], 12),
  BUILDINGS,
  FAR_BUILDINGS,
  workload("points", () => points(5e6), 14, { thinning: "wanted" }),
];

export const MANY_BUILDINGS = workload("ten times the buildings", () => buildings(1e7), 14, UNTHINNED);
export const ISLAND = workload("island", () => island(1e6), 14);
export const CITY = workload("city", () => points(5e6, 1), 14);
export const TAXI_ZONES = workload("taxi zones", ["NYC_Taxi_Zones.geojson"], 12);
export const FEW_BUILDINGS = workload("few buildings", () => buildings(2e5), 14, UNTHINNED);

/** The workloads' files, which are made on first use and kept. */
export class Inputs {
  constructor(
    private readonly dataFolder: string,
    private readonly python: string,
  ) {}

  /** Says so on standard error where it is not. */
  isThere({ name, data: { from } }: Workload): boolean {
    if (typeof from === "function" || existsSync(join(this.dataFolder, from[0]))) return true;
    console.error(`Skipping ${name}: ${this.dataFolder} has no ${from[0]}. Name the folder with --data.`);
    return false;
  }

  parquet({ data: { name, from } }: Workload): string {
    return made(`${name}.parquet`, (draft) => {
      if (typeof from !== "function")
        return this.step("from_file", join(this.dataFolder, from[0]), draft, ...from.slice(1));
      writeFeatures(`${draft}.geojsonl`, from());
      this.step("from_lines", `${draft}.geojsonl`, draft);
      rmSync(`${draft}.geojsonl`);
    });
  }

  flatGeobuf(workload: Workload): string {
    return made(`${workload.data.name}.fgb`, (draft) => this.step("flatgeobuf", this.parquet(workload), draft));
  }

  /** The file of the data folder as it is. */
  original({ data: { from } }: Workload): string {
    return join(this.dataFolder, typeof from === "function" ? "" : from[0]);
  }

  private step(...args: string[]): void {
    execFileSync(this.python, [packagePath("bench", "tiler_peers.py"), ...args], { stdio: "inherit" });
  }
}

/** A file of the benchmarks' folder, which `make` writes under another name if it is not there. */
export function made(name: string, make: (draft: string) => void): string {
  const [path, draft] = [name, `draft-${name}`].map((file) => join(BENCH_FOLDER, file));
  if (existsSync(path)) return path;
  mkdirSync(BENCH_FOLDER, { recursive: true });
  make(draft);
  renameSync(draft, path);
  return path;
}
