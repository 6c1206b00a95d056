import type { ByteWriter } from "../../bytes/byte-writer.js";
import { MAX_COLUMNS } from "../limits.js";
import { DeclaredCrs } from "./declared-crs.js";
import { GEOMETRY_TYPES, GeometryParser, repeated, unknownType } from "./geometry-parser.js";
import { CLOSE_OBJECT, Fault, type JsonCursor, NULL, OPEN_ARRAY, OPEN_OBJECT } from "./json-cursor.js";
import { Value } from "./json-value.js";
import { Keywords } from "./keywords.js";

export const MEMBERS = new Keywords(["type", "properties", "geometry", "id", "features", "crs"]);
export const TYPES = new Keywords(["Feature", "FeatureCollection", ...GEOMETRY_TYPES], true);

/** A property, with its value in the last feature that had it. */
export class Property extends Value {
  /** Which call of `read` that was. */
  turn = 0;
  /** Features mostly list the same properties in the same order, so this is tried first for the next name. */
  next: Property | undefined;
  readonly quotedName: Buffer;

  constructor(readonly name: string) {
    super();
    this.quotedName = Buffer.from(JSON.stringify(name));
  }
}

/** Reads one feature after another. What it says of one holds until the next is read. */
export class FeatureParser {
  readonly declared = new DeclaredCrs();
  /** The feature's own id. */
  readonly id = new Value();
  /** Its properties are the first `presentCount` of these. */
  readonly present: Property[] = [];
  presentCount = 0;
  hasGeometry = false;
  geometryBytes = 0;

  private readonly properties = new Map<string, Property>();
  private readonly beforeFirst = new Property("");
  private readonly geometry: GeometryParser;
  private turn = 0;

  constructor(readonly json: JsonCursor) {
    this.geometry = new GeometryParser(json, this.declared);
  }

  property(name: string): Property {
    const property = this.properties.get(name) ?? new Property(name);
    this.properties.set(name, property);
    return property;
  }

  has(property: Property): boolean {
    return property.turn === this.turn;
  }

  /**
   * Reads a feature, or a bare geometry as a feature, writing its WKB to `out`. Gives false for a collection, with the
   * cursor at its list of features.
   */
  read(out: ByteWriter | undefined): boolean {
    const { json } = this;
    const start = json.at;
    const mark = out?.length ?? 0;
    let type = "";
    let sawGeometry = false;
    let sawProperties = false;
    this.clear();
    for (let more = json.enter(OPEN_OBJECT, '"{" to start a feature'); more; more = json.more(CLOSE_OBJECT)) {
      const name = MEMBERS.readName(json);
      if (name === "type") {
        type = TYPES.read(json, "a type in quotes");
        if (type === "Feature" || type === "FeatureCollection") continue;
        if (!GEOMETRY_TYPES.includes(type)) throw unknownType(start, type);
        if (out !== undefined) out.length = mark;
        json.at = start;
        this.clear();
        this.readGeometry(out);
        return true;
      }
      if (name === "features" && type !== "Feature") {
        if (out !== undefined) out.length = mark;
        return false;
      }
      if (name === "crs") {
        this.declared.read(json);
      } else if (type === "FeatureCollection") {
        json.skipValue();
      } else if (name === "properties") {
        sawProperties = true;
        this.readProperties();
      } else if (name === "geometry") {
        if (sawGeometry) throw repeated(json, name);
        sawGeometry = true;
        this.readGeometry(out);
      } else if (name === "id") {
        this.id.read(json);
      } else {
        json.skipValue();
      }
    }
    if (type === "FeatureCollection") throw new Fault(start, 'this collection has no "features". Correct the file.');
    if (type === "Feature" || (sawGeometry && sawProperties)) return true;
    throw new Fault(start, 'this object has no "type", so it is not GeoJSON. Convert the file to GeoJSON.');
  }

  private clear(): void {
    this.turn++;
    this.id.token = NULL;
    this.presentCount = 0;
    this.hasGeometry = false;
    this.geometryBytes = 0;
  }

  private readGeometry(out: ByteWriter | undefined): void {
    const start = this.json.at;
    this.hasGeometry = this.geometry.read(out);
    this.geometryBytes = this.json.at - start;
  }

  /** Of two properties with one name the last counts, as in JavaScript. */
  private readProperties(): void {
    const { json } = this;
    if (json.takeNull()) return;
    // PHP writes an empty object as an empty list.
    if (json.peek() === OPEN_ARRAY) {
      if (json.enter(OPEN_ARRAY, "a list")) throw json.expected("properties in an object, not in a list");
      return;
    }
    let previous = this.beforeFirst;
    for (let more = json.enter(OPEN_OBJECT, "an object of properties or null"); more; more = json.more(CLOSE_OBJECT)) {
      json.peek();
      let property = previous.next;
      if (property === undefined || !json.take(property.quotedName)) {
        property = this.readName();
        previous.next = property;
      }
      json.colon();
      property.read(json);
      if (property.turn !== this.turn) this.present[this.presentCount++] = property;
      property.turn = this.turn;
      previous = property;
    }
  }

  private readName(): Property {
    const start = this.json.at;
    const property = this.property(this.json.readString("a name in quotes"));
    if (this.properties.size <= MAX_COLUMNS) return property;
    throw new Fault(start, `there are more than ${MAX_COLUMNS} property names, which is the limit. Nest some of them.`);
  }
}
