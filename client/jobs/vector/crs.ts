/** A written layer's CRS: that there is only one, and its text in the forms that formats want. */

import { type CrsDescription, describeCrs } from "../../catalogue/stages.js";
import { GbxError } from "../../errors.js";
import { answerOf } from "../../plan/answer.js";
import type { Compiler } from "../../plan/compiler.js";

/** The one CRS that is written without GDAL's help. */
export const WGS84_SPELLINGS: readonly string[] = [
  "EPSG:4326",
  "OGC:CRS84",
  "+proj=longlat +datum=WGS84",
  "+proj=longlat +datum=WGS84 +no_defs",
  "+proj=longlat +datum=WGS84 +no_defs +type=crs",
];

const WGS84_PRJ =
  'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],' +
  'PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]';

export function onlyCrs(found: readonly string[], target: string): string {
  if (found.length < 2) return found[0] ?? "";
  const [first, second] = found.map((crs) => crs.slice(0, 100) || "an unknown one");
  throw new GbxError(
    `Cannot write ${target}: its rows have more than one CRS, such as ${first} and ${second}. ` +
      "Write the rows of each CRS apart, or correct their SRIDs.",
  );
}

export async function prjOf(compiler: Compiler, crs: string, target: string): Promise<string> {
  if (WGS84_SPELLINGS.includes(crs)) return WGS84_PRJ;
  const { esriWkt } = await described(compiler, crs);
  if (esriWkt !== "") return esriWkt;
  throw new GbxError(
    `Cannot write ${target}: a .prj cannot describe the CRS ${crs.slice(0, 100)}. Write a GeoPackage.`,
  );
}

/** For GeoParquet. Left out it means WGS 84, and null is unknown. */
export async function projJsonOf(compiler: Compiler, crs: string): Promise<unknown> {
  if (crs === "") return null;
  if (WGS84_SPELLINGS.includes(crs)) return undefined;
  const { projJson } = await described(compiler, crs);
  return JSON.parse(projJson);
}

async function described(compiler: Compiler, crs: string): Promise<CrsDescription> {
  await compiler.gdal.ensure("vector");
  return answerOf(compiler, describeCrs, { crs });
}
