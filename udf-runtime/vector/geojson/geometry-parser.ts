import { TYPE_NAMES } from "../../../client/catalogue/geometry-names.js";
import type { ByteWriter } from "../../bytes/byte-writer.js";
import {
  WKB_COLLECTION,
  WKB_LINE_STRING,
  WKB_MULTI_POINT,
  WKB_POINT,
  WKB_POLYGON,
} from "../../geometry/geometry-type.js";
import { closeRing, writeHeader } from "../../geometry/wkb-output.js";
import { readDecimal } from "../../text/decimal-cursor.js";
import type { DeclaredCrs } from "./declared-crs.js";
import { CLOSE_ARRAY, CLOSE_OBJECT, Fault, type JsonCursor, OPEN_ARRAY, OPEN_OBJECT } from "./json-cursor.js";
import { Keywords } from "./keywords.js";

/** In the order of their WKB codes, from 1. */
export const GEOMETRY_TYPES = TYPE_NAMES.slice(WKB_POINT, WKB_COLLECTION + 1);

const TYPES = new Keywords(GEOMETRY_TYPES, true);
const MEMBERS = new Keywords(["type", "coordinates", "geometries", "crs"]);

/** 1 for the bytes that stand between the brackets of plain coordinates. */
const BETWEEN_BRACKETS = new Uint8Array(256);
for (const byte of Buffer.from("0123456789.,-+eE \t\r\n")) BETWEEN_BRACKETS[byte] = 1;

/** Turns geometry objects into WKB, or passes over them. */
export class GeometryParser {
  /** How many ordinates each vertex is written with. The last geometry's is the guess for the next. */
  private ordinates = 2;
  /** The most that a position of this geometry has had. */
  private widest = 2;

  constructor(
    private readonly json: JsonCursor,
    private readonly declared: DeclaredCrs,
  ) {}

  /** Says whether there was a geometry, and not null. Without `out`, coordinates are hardly looked at. */
  read(out: ByteWriter | undefined): boolean {
    const { json } = this;
    if (json.takeNull()) return false;
    const start = json.at;
    if (!json.enter(OPEN_OBJECT, "a geometry or null")) return false;
    const mark = out?.length ?? 0;
    for (;;) {
      json.at = start;
      this.widest = 2;
      this.object(out, 0);
      if (out === undefined || this.widest === this.ordinates) return true;
      this.ordinates = this.widest;
      out.length = mark;
    }
  }

  private object(out: ByteWriter | undefined, depth: number): void {
    const { json } = this;
    json.checkDepth(depth);
    json.peek();
    const start = json.at;
    const type = this.findType();
    const content = type === WKB_COLLECTION ? "geometries" : "coordinates";
    let seen = false;
    json.at = start;
    for (let more = json.enter(OPEN_OBJECT, "a geometry"); more; more = json.more(CLOSE_OBJECT)) {
      const name = MEMBERS.readName(json);
      if (name === content) {
        if (seen) throw repeated(json, name);
        seen = true;
        if (type === WKB_COLLECTION) this.collection(out, depth);
        else if (out === undefined) this.skipCoordinates();
        else this.coordinates(out, type);
      } else if (name === "crs") {
        this.declared.read(json);
      } else {
        json.skipValue();
      }
    }
    if (!seen) throw new Fault(start, `this geometry has no "${content}". Correct the file.`);
  }

  /** The type nearly always comes first, which makes looking ahead for it cheap. */
  private findType(): number {
    const { json } = this;
    const start = json.at;
    for (let more = json.enter(OPEN_OBJECT, "a geometry"); more; more = json.more(CLOSE_OBJECT)) {
      if (MEMBERS.readName(json) !== "type") {
        this.skipCoordinates();
        continue;
      }
      const name = TYPES.read(json, "a type in quotes");
      const type = GEOMETRY_TYPES.indexOf(name) + 1;
      if (type === 0) throw unknownType(start, name);
      return type;
    }
    throw new Fault(start, 'this geometry has no "type", so it is not GeoJSON. Convert the file to GeoJSON.');
  }

  private skipCoordinates(): void {
    const { json } = this;
    if (json.peek() === OPEN_ARRAY) {
      const bytes = json.bytes;
      let depth = 0;
      for (let at = json.at; ; at++) {
        const byte = bytes[at];
        if (BETWEEN_BRACKETS[byte] === 1) continue;
        if (byte !== OPEN_ARRAY && byte !== CLOSE_ARRAY) break;
        depth += byte === OPEN_ARRAY ? 1 : -1;
        if (depth > 0) continue;
        json.at = at + 1;
        return;
      }
    }
    json.skipValue();
  }

  private collection(out: ByteWriter | undefined, depth: number): void {
    if (out !== undefined) this.header(out, WKB_COLLECTION);
    const countAt = out?.length ?? 0;
    out?.uint32(0);
    let count = 0;
    for (let more = this.enterList(); more; more = this.json.more(CLOSE_ARRAY), count++) this.object(out, depth + 1);
    out?.view.setUint32(countAt, count, true);
  }

  private coordinates(out: ByteWriter, type: number): void {
    this.header(out, type);
    if (type === WKB_POINT) {
      if (this.enterList()) this.position(out);
      else for (let i = 0; i < this.ordinates; i++) out.float64(Number.NaN);
    } else if (type === WKB_LINE_STRING) {
      this.line(out, false);
    } else {
      const countAt = out.length;
      out.uint32(0);
      let count = 0;
      for (let more = this.enterList(); more; more = this.json.more(CLOSE_ARRAY), count++) {
        if (type === WKB_POLYGON) this.line(out, true);
        else this.coordinates(out, type - WKB_MULTI_POINT + WKB_POINT);
      }
      // A polygon whose only ring is empty is the empty polygon.
      if (type === WKB_POLYGON && count === 1 && out.length === countAt + 8) out.length -= 4;
      else out.view.setUint32(countAt, count, true);
    }
  }

  private line(out: ByteWriter, isRing: boolean): void {
    const { json } = this;
    out.uint32(0);
    const start = out.length;
    let count = 0;
    for (let more = this.enterList(); more; more = json.more(CLOSE_ARRAY), count++) {
      if (json.peek() !== OPEN_ARRAY) throw json.expected('"[" to start a position');
      json.at++;
      this.position(out);
    }
    if (isRing && closeRing(out, start, 8 * this.ordinates)) count++;
    out.view.setUint32(start - 4, count, true);
  }

  /** From just inside its bracket. A missing height is 0, and a missing measure NaN. */
  private position(out: ByteWriter): void {
    const { json, ordinates } = this;
    out.reserve(8 * ordinates);
    const { view, length } = out;
    if (ordinates > 2) view.setFloat64(length + 16, 0, true);
    if (ordinates > 3) view.setFloat64(length + 24, Number.NaN, true);
    let count = 0;
    for (let more = true; more; more = json.more(CLOSE_ARRAY), count++) {
      if (count >= 2 && json.takeNull()) continue;
      json.peek();
      const start = json.at;
      const value = readDecimal(json, json.bytes.length);
      if (!Number.isFinite(value)) {
        json.at = start;
        throw json.expected("a coordinate, as a finite number");
      }
      if (count < ordinates) view.setFloat64(length + 8 * count, value, true);
      if (count >= this.widest && count < 4) this.widest = count + 1;
    }
    if (count < 2) throw new Fault(json.at - 1, "this position has only one coordinate. Correct the file.");
    out.length += 8 * ordinates;
  }

  private enterList(): boolean {
    return !this.json.takeNull() && this.json.enter(OPEN_ARRAY, '"["');
  }

  private header(out: ByteWriter, type: number): void {
    writeHeader(out, type, this.ordinates > 2, this.ordinates > 3);
  }
}

export function unknownType(at: number, type: string): Fault {
  return new Fault(at, `"${type.slice(0, 40)}" is not a type that GeoJSON has here. Convert the file to GeoJSON.`);
}

export function repeated(json: JsonCursor, member: string): Fault {
  return new Fault(json.at, `this object has "${member}" twice. Correct the file.`);
}
