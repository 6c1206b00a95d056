/** Which columns of a Parquet file are geometry, and in what CRS. */

import { GbxError } from "../../errors.js";
import type { Footer } from "./footer.js";

export interface GeometryColumn {
  readonly name: string;
  /** As the companion columns have them. */
  readonly srid: string;
  readonly proj: string;
  /** The column that only repeats each geometry's bounds. */
  readonly covering?: string;
}

type Described = Pick<Footer, "path" | "columns" | "entries">;
type Crs = Pick<GeometryColumn, "srid" | "proj">;

const WGS84: Crs = { srid: "4326", proj: "+proj=longlat +datum=WGS84 +no_defs" };

/** Nothing in a file's JSON is sure to have the shape that it should. */
const member = (value: unknown, ...path: readonly (string | number)[]): unknown =>
  path.reduce((found, key) => (Object.hasOwn(Object(found), key) ? Object(found)[key] : undefined), value);

/** The primary one first. */
export function geometryColumns(footer: Described): GeometryColumn[] {
  const geo = parsed(footer, entry(footer, "geo") ?? "{}");
  const found = footer.columns.flatMap(({ element: { name, type, logical_type: logical } }): GeometryColumn[] => {
    const described = member(geo, "columns", name);
    if (described === undefined) {
      const isSpatial = logical?.type === "GEOMETRY" || logical?.type === "GEOGRAPHY";
      return isSpatial ? [{ name, ...crsOfType(footer, logical.crs) }] : [];
    }
    const encoding = String(member(described, "encoding"));
    if (encoding.toUpperCase() !== "WKB" || type !== "BYTE_ARRAY") {
      throw new GbxError(
        `${footer.path}: column "${name}" has the encoding "${encoding}", and only WKB as bytes can be read. ` +
          'Write it again as WKB, which in GeoPandas is geometry_encoding="WKB".',
      );
    }
    const covering = member(described, "covering", "bbox", "xmin", 0);
    return [
      { name, ...crsOf(member(described, "crs")), covering: typeof covering === "string" ? covering : undefined },
    ];
  });
  if (found.length === 0) {
    throw new GbxError(
      `${footer.path}: is Parquet, but its metadata names no column of geometry. Read it in the format "parquet".`,
    );
  }
  const isPrimary = ({ name }: GeometryColumn): number => Number(name === member(geo, "primary_column"));
  return found.sort((a, b) => isPrimary(b) - isPrimary(a));
}

const entry = ({ entries }: Described, name: string): string | undefined =>
  entries.find(({ key }) => key === name)?.value;

function parsed({ path }: Described, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new GbxError(`${path}: its GeoParquet metadata is not valid JSON. Write the file again.`);
  }
}

/** Parquet's own types hold a CRS as text, which may point to an entry of the metadata. */
function crsOfType(footer: Described, crs: string | undefined): Crs {
  const text = crs?.startsWith("projjson:") ? (entry(footer, crs.slice("projjson:".length)) ?? crs) : crs;
  return crsOf(text?.trimStart().startsWith("{") ? parsed(footer, text) : text || undefined);
}

/** From PROJJSON, a name such as `EPSG:27700`, or the WKT of early files. Left out it is WGS 84, and null is unknown. */
function crsOf(crs: unknown): Crs {
  if (crs === undefined) return WGS84;
  if (crs === null || crs === "srid:0") return { srid: "0", proj: "" };
  const name = nameOf(crs);
  if (/^(OGC:CRS84|(EPSG|srid):4326)$/i.test(name)) return WGS84;
  const srid = /^(?:EPSG|srid):(\d+)$/i.exec(name)?.[1] ?? "0";
  if (crs === name && srid !== "0") return { srid, proj: `+init=epsg:${srid}` };
  return { srid, proj: typeof crs === "string" ? crs : JSON.stringify(crs) };
}

function nameOf(crs: unknown): string {
  if (typeof crs === "string") return /ID\["(\w+)", *"?(\w+)"?\]\]\s*$/.exec(crs)?.slice(1).join(":") ?? crs;
  const id = member(crs, "id") ?? member(crs, "ids", 0);
  return `${member(id, "authority")}:${member(id, "code")}`;
}
