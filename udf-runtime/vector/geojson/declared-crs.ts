import { type Crs, crsFromName } from "../schema/crs.js";
import { Fault, type JsonCursor, NULL } from "./json-cursor.js";
import { compactJson } from "./json-value.js";

const MAX_MEMBER_BYTES = 64 * 1024;

/** The `crs` member of GeoJSON from before RFC 7946. It may stand on any object, and all must agree. */
export class DeclaredCrs {
  crs: Crs | undefined;
  /** PostGIS repeats the member on every geometry. */
  private lastMember: Buffer | undefined;

  read(json: JsonCursor): void {
    json.peek();
    if (this.lastMember !== undefined && json.take(this.lastMember)) return;
    const start = json.at;
    if (json.skipValue() === NULL) return;
    if (json.at - start > MAX_MEMBER_BYTES) throw new Fault(start, "this crs member is too long to be one. Remove it.");
    const text = compactJson(json, start, json.at);
    const crs = crsFromName(nameIn(text) ?? text);
    // A member that the bytes at hand end in may be only the start of a number.
    if (json.peek() === 0) return;
    if (this.crs !== undefined && !sameCrs(this.crs, crs)) {
      throw new Fault(start, "this crs differs from an earlier one. Put each CRS in a file of its own.");
    }
    this.crs = crs;
    this.lastMember = text.startsWith("{") ? Buffer.from(json.bytes.subarray(start, json.at)) : undefined;
  }
}

export function sameCrs(a: Crs, b: Crs): boolean {
  return a.srid === b.srid && a.proj === b.proj;
}

function nameIn(member: string): string | undefined {
  const name = /(?:^|"(?:name|urn|href)":)("(?:[^"\\]|\\.)+")/.exec(member)?.[1];
  if (name !== undefined) return JSON.parse(name) as string;
  const code = /"code":"?(\d+)|^(\d+)$/.exec(member);
  return code === null ? undefined : `EPSG:${code[1] ?? code[2]}`;
}
