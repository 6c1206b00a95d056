import { TYPE_NAMES } from "../../client/catalogue/geometry-names.js";
import { ByteWriter } from "../bytes/byte-writer.js";
import { HAS_M, HAS_Z, vertexBytes } from "./dimensions.js";
import { WKB_COLLECTION, WKB_LINE_STRING, WKB_MULTI_POINT, WKB_POINT, WKB_POLYGON } from "./geometry-type.js";
import type { Parts } from "./parts.js";
import { MAX_NESTING, nestedTooDeeply, notFinite, unsupportedType } from "./refusals.js";
import { readWkb } from "./wkb.js";
import { closeRing, endCollection, writeHeaderOf } from "./wkb-output.js";
import { position, WktTokens } from "./wkt-tokens.js";

const TYPE_CODES = new Map(TYPE_NAMES.map((name, code) => [name.toUpperCase(), code] as const).slice(WKB_POINT));
TYPE_CODES.set("LINEARRING", WKB_LINE_STRING);

const DIMENSION_TAG = /(?:ZM|Z|M)$/;
/** By the dimensions that each stands for. */
const TAGS = ["", "Z", "M", "ZM"];
const SRID = /^-?\d{1,9}$/;

/** Appends WKT or EWKT to `out` as sound ISO WKB, and gives its SRID, or 0. Errors count characters from 1. */
export function wktToIsoWkb(text: string, out: ByteWriter): number {
  return new WktReader(new WktTokens(text), out).read();
}

const converted = new ByteWriter();

/** Reads WKT or EWKT, skipping Z and M. */
export function readWkt(text: string, into: Parts): void {
  converted.length = 0;
  const srid = wktToIsoWkb(text, converted);
  readWkb(converted.bytes, 0, converted.length, into);
  into.srid = srid;
}

class WktReader {
  constructor(
    private readonly tokens: WktTokens,
    private readonly out: ByteWriter,
  ) {}

  read(): number {
    const srid = this.tokens.accept("SRID") ? this.srid() : 0;
    this.geometry(0, 0);
    if (this.tokens.token !== "") throw this.tokens.unexpected("the end of the text");
    return srid;
  }

  private srid(): number {
    const { tokens } = this;
    tokens.expect("=");
    if (!SRID.test(tokens.token)) throw tokens.unexpected("an SRID");
    const srid = Math.max(Number(tokens.token), 0);
    tokens.advance();
    tokens.expect(";");
    return srid;
  }

  /** Reads a geometry that names its type, within a collection tagged `around`, and gives its dimensions. */
  private geometry(depth: number, around: number): number {
    const { tokens, out } = this;
    const where = tokens.tokenStart;
    const word = tokens.token.toUpperCase();
    const name = TYPE_CODES.has(word) ? word : word.replace(DIMENSION_TAG, "");
    const type = TYPE_CODES.get(name);
    if (type === undefined) throw tokens.unexpected("a geometry type such as POINT");
    if (type > WKB_COLLECTION) throw unsupportedType("WKT", position(where), type);
    tokens.advance();
    const tagged = name === word ? this.tag() : TAGS.indexOf(word.slice(name.length));
    if (type !== WKB_COLLECTION) return this.body(type, tagged || this.untagged(around));

    if (depth === MAX_NESTING) throw nestedTooDeeply("WKT", position(where));
    const start = out.length;
    let dimensions = tagged;
    writeHeaderOf(out, type, tagged);
    const count = this.list(() => {
      dimensions |= this.geometry(depth + 1, tagged);
    });
    endCollection(out, start, type, dimensions, count);
    return dimensions;
  }

  private tag(): number {
    return Math.max(
      0,
      TAGS.findIndex((tag) => tag !== "" && this.tokens.accept(tag)),
    );
  }

  /** A third number is Z, unless the collection around says that it is M. */
  private untagged(around: number): number {
    const length = this.tokens.firstVertexLength();
    if (length === 3) return around === HAS_M ? HAS_M : HAS_Z;
    return length === 4 ? HAS_Z | HAS_M : 0;
  }

  private body(type: number, dimensions: number): number {
    writeHeaderOf(this.out, type, dimensions);
    if (type === WKB_POINT) this.point(dimensions);
    else if (type === WKB_LINE_STRING) this.list(() => this.vertex(dimensions, false));
    else if (type === WKB_POLYGON) this.list(() => this.ring(dimensions));
    else if (type === WKB_MULTI_POINT) this.list(() => this.memberPoint(dimensions));
    else this.list(() => this.body(type - WKB_MULTI_POINT + WKB_POINT, dimensions));
    return dimensions;
  }

  private point(dimensions: number): void {
    if (this.opens()) {
      this.vertex(dimensions, true);
      this.tokens.expect(")");
    } else {
      for (let size = vertexBytes(dimensions); size > 0; size -= 8) this.out.float64(Number.NaN);
    }
  }

  /** Its brackets may be left out. */
  private memberPoint(dimensions: number): void {
    writeHeaderOf(this.out, WKB_POINT, dimensions);
    if (this.tokens.sees("(") || this.tokens.sees("EMPTY")) this.point(dimensions);
    else this.vertex(dimensions, true);
  }

  private ring(dimensions: number): void {
    const start = this.out.length;
    const count = this.list(() => this.vertex(dimensions, false));
    if (closeRing(this.out, start + 4, vertexBytes(dimensions))) this.out.view.setUint32(start, count + 1, true);
  }

  private vertex(dimensions: number, mayBeEmpty: boolean): void {
    const { tokens, out } = this;
    const start = tokens.tokenStart;
    const x = tokens.number();
    const y = tokens.number();
    out.float64(x);
    out.float64(y);
    for (let size = vertexBytes(dimensions); size > 16; size -= 8) out.float64(tokens.number());
    const isEmpty = mayBeEmpty && Number.isNaN(x) && Number.isNaN(y);
    if (!(isEmpty || (Number.isFinite(x) && Number.isFinite(y)))) throw notFinite("WKT", position(start));
  }

  /** Reads a list behind its count, and gives the count. */
  private list(member: () => void): number {
    const start = this.out.length;
    this.out.uint32(0);
    let count = 0;
    for (let more = this.opens(); more; more = this.continues()) {
      member();
      count++;
    }
    this.out.view.setUint32(start, count, true);
    return count;
  }

  /** Reads the start of a list, and says whether it has members. */
  private opens(): boolean {
    if (this.tokens.accept("(")) return true;
    if (this.tokens.accept("EMPTY")) return false;
    throw this.tokens.unexpected('"(" or EMPTY');
  }

  /** Reads what follows a member of a list, and says whether another comes. */
  private continues(): boolean {
    if (this.tokens.accept(",")) return true;
    if (this.tokens.accept(")")) return false;
    throw this.tokens.unexpected('"," or ")"');
  }
}
