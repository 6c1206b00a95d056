import { InputError } from "../input-error.js";
import { endRing } from "./end-ring.js";
import {
  MAX_NESTING,
  nestedTooDeeply,
  notFinite,
  TYPE_NAMES,
  unsupportedType,
  WKB_COLLECTION,
  WKB_LINE_STRING,
  WKB_MULTI_LINE_STRING,
  WKB_MULTI_POINT,
  WKB_POINT,
  WKB_POLYGON,
} from "./geometry-types.js";
import { LINE, type Parts, POINT } from "./parts.js";

const TYPE_CODES = new Map(TYPE_NAMES.map((name, code) => [name.toUpperCase(), code] as const).slice(WKB_POINT));
TYPE_CODES.set("LINEARRING", WKB_LINE_STRING);

const DIMENSION_TAG = /(?:ZM|Z|M)$/;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:E[+-]?\d+)?$/i;
const NOT_A_NUMBER = /^[+-]?NAN$/i;
const INFINITY = /^[+-]?INF(?:INITY)?$/i;
const SRID = /^-?\d{1,9}$/;
const LONGEST_QUOTE = 24;

function isSpace(char: number): boolean {
  return char === 32 || (char >= 9 && char <= 13);
}

/** One of `( ) , ; =`. */
function isPunctuation(char: number): boolean {
  return char === 40 || char === 41 || char === 44 || char === 59 || char === 61;
}

class WktReader {
  /** The next token: one punctuation mark, or all up to the next mark or space. Empty at the end of the text. */
  private token = "";
  private tokenStart = 0;
  /** Numbers in each vertex of the geometry being read; 0 until its tag or first vertex says. */
  private dimensions = 0;

  constructor(
    private readonly text: string,
    private readonly into: Parts,
  ) {}

  read(): void {
    this.into.clear();
    this.advance();
    if (this.accept("SRID")) {
      this.expect("=");
      if (!SRID.test(this.token)) throw this.unexpected("an SRID");
      this.into.srid = Math.max(Number(this.token), 0);
      this.advance();
      this.expect(";");
    }
    this.geometry(0);
    if (this.token !== "") throw this.unexpected("the end of the text");
  }

  private geometry(depth: number): void {
    const start = this.tokenStart;
    const type = this.header();
    if (type === WKB_POINT) {
      this.point();
    } else if (type === WKB_LINE_STRING) {
      this.line();
    } else if (type === WKB_POLYGON) {
      this.polygon();
    } else {
      if (type === WKB_COLLECTION && depth === MAX_NESTING) throw nestedTooDeeply("WKT", position(start));
      if (!this.opens()) return;
      do this.member(type, depth);
      while (this.continues());
    }
  }

  /** Reads the type's name and its Z, M or ZM, which may be joined to the name. */
  private header(): number {
    const word = this.token.toUpperCase();
    const name = TYPE_CODES.has(word) ? word : word.replace(DIMENSION_TAG, "");
    const type = TYPE_CODES.get(name);
    if (type === undefined) throw this.unexpected("a geometry type such as POINT");
    if (type > WKB_COLLECTION) throw unsupportedType("WKT", position(this.tokenStart), type);
    this.advance();
    if (name !== word) this.dimensions = 2 + word.length - name.length;
    else if (this.accept("ZM")) this.dimensions = 4;
    else if (this.accept("Z") || this.accept("M")) this.dimensions = 3;
    else this.dimensions = 0;
    return type;
  }

  private member(type: number, depth: number): void {
    if (type === WKB_COLLECTION) {
      this.geometry(depth + 1);
    } else if (type === WKB_MULTI_POINT) {
      if (this.sees("(") || this.sees("EMPTY")) this.point();
      else this.barePoint();
    } else if (type === WKB_MULTI_LINE_STRING) {
      this.line();
    } else {
      this.polygon();
    }
  }

  private point(): void {
    if (!this.opens()) return;
    this.barePoint();
    this.expect(")");
  }

  private barePoint(): void {
    this.vertex(true);
    this.into.endPart(POINT);
  }

  private line(): void {
    this.vertices();
    this.into.endPart(LINE);
  }

  private polygon(): void {
    if (!this.opens()) return;
    const firstPart = this.into.count;
    let ring = 0;
    do {
      this.vertices();
      endRing(this.into, ring++, firstPart);
    } while (this.continues());
  }

  private vertices(): void {
    if (!this.opens()) return;
    do this.vertex(false);
    while (this.continues());
  }

  private vertex(mayBeEmpty: boolean): void {
    const start = this.tokenStart;
    const x = this.number();
    const y = this.number();
    if (this.dimensions === 0) {
      this.dimensions = 2;
      while (this.dimensions < 4 && this.token !== "" && !isPunctuation(this.token.charCodeAt(0))) {
        this.number();
        this.dimensions++;
      }
    } else {
      for (let i = 2; i < this.dimensions; i++) this.number();
    }
    if (Number.isFinite(x) && Number.isFinite(y)) this.into.addVertex(x, y);
    else if (!(mayBeEmpty && Number.isNaN(x) && Number.isNaN(y))) throw notFinite("WKT", position(start));
  }

  /** The sign of an infinity is lost, since an infinity is either skipped or refused. */
  private number(): number {
    let value: number;
    if (DECIMAL.test(this.token)) value = Number(this.token);
    else if (NOT_A_NUMBER.test(this.token)) value = Number.NaN;
    else if (INFINITY.test(this.token)) value = Number.POSITIVE_INFINITY;
    else throw this.unexpected("a number");
    this.advance();
    return value;
  }

  /** Reads the start of a list, and says whether it has members. */
  private opens(): boolean {
    if (this.accept("(")) return true;
    if (this.accept("EMPTY")) return false;
    throw this.unexpected('"(" or EMPTY');
  }

  /** Reads what follows a member of a list, and says whether another comes. */
  private continues(): boolean {
    if (this.accept(",")) return true;
    if (this.accept(")")) return false;
    throw this.unexpected('"," or ")"');
  }

  private expect(token: string): void {
    if (!this.accept(token)) throw this.unexpected(`"${token}"`);
  }

  private accept(token: string): boolean {
    const seen = this.sees(token);
    if (seen) this.advance();
    return seen;
  }

  private sees(token: string): boolean {
    return this.token === token || (this.token.length === token.length && this.token.toUpperCase() === token);
  }

  private advance(): void {
    const text = this.text;
    let start = this.tokenStart + this.token.length;
    while (start < text.length && isSpace(text.charCodeAt(start))) start++;
    let end = start;
    while (end < text.length && !isSpace(text.charCodeAt(end)) && !isPunctuation(text.charCodeAt(end))) end++;
    if (end === start && end < text.length) end++;
    this.tokenStart = start;
    this.token = text.slice(start, end);
  }

  private unexpected(expected: string): InputError {
    const where = position(this.tokenStart);
    if (this.token === "") {
      return new InputError(`WKT ends at ${where}, where it needs ${expected}. Check that the value is whole.`);
    }
    const quote = this.token.length > LONGEST_QUOTE ? `${this.token.slice(0, LONGEST_QUOTE)}...` : this.token;
    return new InputError(
      `WKT has "${quote}" at ${where}, where it needs ${expected}. Check that the value is WKT or EWKT.`,
    );
  }
}

function position(index: number): string {
  return `character ${index + 1}`;
}

/** Reads WKT or EWKT, skipping Z and M. Errors count characters from 1. */
export function readWkt(text: string, into: Parts): void {
  new WktReader(text, into).read();
}
