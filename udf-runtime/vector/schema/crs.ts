/** What the `_srid` and `_srid_proj` columns say, worked out without PROJ. */

import { type CrsNode, child, parseCrsWkt } from "./crs-node.js";

export interface Crs {
  srid: string;
  /** Starts with `+proj=longlat` for degrees from Greenwich, and is empty only where the file declares nothing. */
  proj: string;
  /** GDAL would know more of it, but is not installed. */
  lacksGdal?: true;
}

const GRS80 = "+ellps=GRS80";

/** Each EPSG code with its PROJ.4 datum, then the names of that datum as `datumKey` spells them. */
const LONGITUDE_LATITUDE: readonly (readonly [code: string, datum: string, ...names: string[]])[] = [
  ["4326", "+datum=WGS84", "wgs1984", "wgs84", "worldgeodeticsystem1984"],
  ["4979", "+datum=WGS84"],
  ["4269", "+datum=NAD83", "northamerican1983", "nad83"],
  ["4267", "+datum=NAD27", "northamerican1927", "nad27"],
  ["4152", GRS80, "northamerican1983harn", "nad83highaccuracyreferencenetwork"],
  ["4759", GRS80, "nad1983nsrs2007", "nad83nationalspatialreferencesystem2007"],
  ["6318", GRS80, "nad19832011", "nad83nationalspatialreferencesystem2011"],
  ["4617", GRS80, "northamerican1983csrs", "nad83canadianspatialreferencesystem"],
  ["4258", GRS80, "etrs1989", "etrs89", "europeanterrestrialreferencesystem1989"],
  ["4171", GRS80, "rgf1993", "reseaugeodesiquefrancais1993", "reseaugeodesiquefrancais1993v1"],
  ["4619", GRS80, "sweref99"],
  ["4283", GRS80, "gda1994", "gda94", "geocentricofaustralia1994"],
  ["7844", GRS80, "gda2020", "geocentricofaustralia2020"],
  ["4167", GRS80, "nzgd2000", "newzealandgeodetic2000"],
  ["4674", GRS80, "sirgas2000", "sistemadereferenciageocentricoparalasamericas2000"],
  ["4612", GRS80, "jgd2000", "japanesegeodetic2000"],
  ["6668", GRS80, "jgd2011", "japanesegeodetic2011"],
  ["4490", GRS80, "china2000"],
  ["4148", "+ellps=WGS84", "hartebeesthoek1994", "hartebeesthoek94"],
];

export function knownCrs(code: string): Crs | undefined {
  const entry = LONGITUDE_LATITUDE.find(([candidate]) => candidate === code);
  return entry && { srid: code, proj: `+proj=longlat ${entry[1]} +no_defs` };
}

export const WGS84 = knownCrs("4326") as Crs;

/** Whether there is nothing more to know of it. */
export const isSettled = ({ srid, proj }: Crs): boolean => proj === "" || knownCrs(srid) !== undefined;

/** From a name such as `EPSG:27700`, or its URN or URL. A name that is not understood stands as the PROJ text. */
export function crsFromName(name: string): Crs {
  const ogc = /CRS:?(84|83|27)h?$/i.exec(name)?.[1];
  if (ogc !== undefined) return knownCrs(ogc === "84" ? "4326" : ogc === "83" ? "4269" : "4267") as Crs;
  const match = /(epsg|esri)(?:[:/][\d.]*[:/]|:|\.xml#|\/)(\d+)(?:\/[a-z0-9]*\/?)?$/i.exec(name);
  if (match === null) return crsFromPrj(name);
  const [, authority, code] = match;
  return knownCrs(code) ?? { srid: code, proj: `+init=${authority.toLowerCase()}:${code}` };
}

/** From ESRI's or OGC's well-known text, version 1 or 2. */
export function crsFromPrj(prj: string): Crs {
  const text = prj.trim();
  const root = parseCrsWkt(text);
  if (root === undefined) return { srid: "0", proj: text };
  const horizontal = horizontalPart(root);
  const code = codeOf(horizontal) ?? codeOf(root);
  if (!isInDegreesFromGreenwich(horizontal)) return { srid: code ?? "0", proj: text };

  const datum = child(horizontal, "DATUM", "GEODETICDATUM", "TRF", "ENSEMBLE");
  const key = datumKey(datum?.values[0] ?? "");
  const srid = code ?? LONGITUDE_LATITUDE.find(([, , ...names]) => names.includes(key))?.[0] ?? "0";
  return knownCrs(srid) ?? { srid, proj: `+proj=longlat ${ellipsoidOf(datum)}+no_defs` };
}

function horizontalPart(node: CrsNode): CrsNode {
  const isWrapper = ["COMPD_CS", "COMPOUNDCRS", "BOUNDCRS", "SOURCECRS"].includes(node.keyword);
  return isWrapper && node.children.length > 0 ? horizontalPart(node.children[0]) : node;
}

function codeOf(node: CrsNode): string | undefined {
  const code = child(node, "AUTHORITY", "ID")?.values[1];
  return code !== undefined && /^\d+$/.test(code) ? code : undefined;
}

function isInDegreesFromGreenwich(node: CrsNode): boolean {
  if (!/^(GEOGCS|GEOG(RAPHIC)?CRS|GEOD(ETIC)?CRS)$/.test(node.keyword)) return false;
  // A rotated pole is written as a geographic CRS too.
  if (child(node, "DERIVINGCONVERSION", "EXTENSION") !== undefined) return false;
  const unit = child(node, "UNIT", "ANGLEUNIT") ?? child(child(node, "AXIS"), "UNIT", "ANGLEUNIT");
  const meridian = child(node, "PRIMEM", "PRIMEMERIDIAN")?.values[1] ?? "0";
  return Number(meridian) === 0 && Math.abs(Number(unit?.values[1]) - Math.PI / 180) < 1e-7;
}

function datumKey(name: string): string {
  return name.toLowerCase().replace(/^d_|datum|ensemble|[^a-z0-9]/g, "");
}

function ellipsoidOf(datum: CrsNode | undefined): string {
  const [, radius, inverseFlattening] = child(datum, "SPHEROID", "ELLIPSOID")?.values ?? [];
  if (!(Number(radius) > 0)) return "";
  return Number(inverseFlattening) > 0 ? `+a=${radius} +rf=${inverseFlattening} ` : `+R=${radius} `;
}
