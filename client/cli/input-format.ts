import { readdirSync, statSync } from "node:fs";
import { GbxError } from "../errors.js";

/** The strongest sign first: a folder of Shapefiles often has some unrelated `.json` beside them. */
const SIGNS: readonly (readonly [format: string, extension: RegExp, isCertain: boolean])[] = [
  ["shapefile_gbx", /\.(shp|shz)$/i, true],
  ["geojson_gbx", /\.geojson$/i, true],
  ["geojsonl_gbx", /\.(geojsonl|geojsons|geojsonseq)$/i, true],
  ["shapefile_gbx", /(?<!\.gdb)\.zip$/i, false],
  ["geojsonl_gbx", /\.(ndjson|jsonl)$/i, false],
  ["geojson_gbx", /\.json$/i, false],
];

/** The format of a file or pattern by its extension, and of a folder by those of its files. */
export function formatOf(input: string): string {
  const found = statSync(input, { throwIfNoEntry: false });
  const isHidden = (name: string): boolean => /(^|[/\\])[._]/.test(name);
  const names = found?.isDirectory()
    ? readdirSync(input, { recursive: true, encoding: "utf8" }).filter((name) => !isHidden(name))
    : [input];
  const signs = SIGNS.filter(([, extension]) => names.some((name) => extension.test(name)));
  if (signs[1]?.[2])
    throw new GbxError(`${input} holds files of several formats. Name the files, or give a pattern such as "*.shp".`);
  if (signs.length > 0) return signs[0][0];
  const cause = found?.isDirectory()
    ? "it holds no file that can be read"
    : found
      ? "its extension is not known"
      : "there is no such file";
  throw new GbxError(
    `${input}: ${cause}. The inputs can be Shapefiles (.shp, .zip) and GeoJSON (.geojson, .json, .geojsonl, .ndjson).`,
  );
}
