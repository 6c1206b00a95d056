/** JSON read in place from UTF-8, with no value built unless it is asked for. */

import { type ByteCursor, isDigit } from "../../text/decimal-cursor.js";
import { sequenceLength } from "../../text/utf8.js";
import { MAX_NESTING } from "../limits.js";

export const QUOTE = 0x22;
const COMMA = 0x2c;
const MINUS = 0x2d;
const COLON = 0x3a;
export const OPEN_ARRAY = 0x5b;
const BACKSLASH = 0x5c;
export const CLOSE_ARRAY = 0x5d;
export const OPEN_OBJECT = 0x7b;
export const CLOSE_OBJECT = 0x7d;

/** What `skipValue` passed over. */
export const NULL = 0;
export const TRUE = 1;
export const FALSE = 2;
export const INTEGER = 3;
export const FRACTION = 4;
/** NaN or an infinity, which JSON lacks but Python writes. */
export const NON_FINITE = 5;
export const STRING = 6;
export const ESCAPED_STRING = 7;
export const ARRAY = 8;
export const OBJECT = 9;

/** Zero bytes after the text. Nothing in JSON takes a zero, so they stop every loop without a check of bounds. */
export const PADDING = 16;

const WORDS: readonly (readonly [Buffer, number])[] = [
  [Buffer.from("null"), NULL],
  [Buffer.from("true"), TRUE],
  [Buffer.from("false"), FALSE],
  [Buffer.from("NaN"), NON_FINITE],
  [Buffer.from("Infinity"), NON_FINITE],
  [Buffer.from("-Infinity"), NON_FINITE],
];

const ADVICE: Readonly<Record<string, string>> = {
  "/": "JSON has no comments, so remove them.",
  "'": "JSON takes double quotes only.",
  "`": "Remove the Markdown fence around the JSON.",
  "<": "This looks like XML or a web page. Check the format, or download the file again.",
};

/** Something wrong at a place in the bytes at hand. Near their end, it may only mean that more must be read. */
export class Fault {
  constructor(
    readonly at: number,
    readonly cause: string,
  ) {}
}

export function isSpace(byte: number): boolean {
  return byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09;
}

export class JsonCursor implements ByteCursor {
  /** The text, and then PADDING. */
  bytes: Buffer = Buffer.alloc(PADDING);
  at = 0;

  /** Moves past white space, and gives the byte there. */
  peek(): number {
    const bytes = this.bytes;
    let byte = bytes[this.at];
    while (byte <= 0x20 && isSpace(byte)) byte = bytes[++this.at];
    return byte;
  }

  /** Moves past `text` if it comes next. */
  take(text: Uint8Array): boolean {
    const { bytes, at } = this;
    for (let i = 0; i < text.length; i++) if (bytes[at + i] !== text[i]) return false;
    this.at += text.length;
    return true;
  }

  takeNull(): boolean {
    return this.peek() === 0x6e && this.take(WORDS[0][0]);
  }

  /** Moves into an array or object, and says whether it has any content. If not, moves out again. */
  enter(open: number, what: string): boolean {
    if (this.peek() !== open) throw this.expected(what);
    this.at++;
    // In ASCII each closing bracket comes two after its opening one.
    if (this.peek() !== open + 2) return true;
    this.at++;
    return false;
  }

  /** After an item or member, says whether another follows. If not, moves past the closing bracket. */
  more(close: number): boolean {
    const byte = this.peek();
    if (byte !== COMMA && byte !== close) throw this.expected(`"," or "${String.fromCharCode(close)}"`);
    this.at++;
    return byte === COMMA;
  }

  colon(): void {
    if (this.peek() !== COLON) throw this.expected('":"');
    this.at++;
  }

  readString(what: string): string {
    if (this.peek() !== QUOTE) throw this.expected(what);
    const start = this.at;
    const token = this.skipString();
    return this.stringAt(start, this.at, token);
  }

  /** The text of a string that has been passed over. Half a surrogate pair becomes U+FFFD. */
  stringAt(start: number, end: number, token: number): string {
    if (token === STRING) return this.bytes.toString("utf8", start + 1, end - 1);
    return Buffer.from(JSON.parse(this.bytes.toString("utf8", start, end)) as string).toString();
  }

  /** Checks the next value and moves past it. */
  skipValue(depth = 0): number {
    const byte = this.peek();
    if (byte === QUOTE) return this.skipString();
    if (isDigit(byte) || (byte === MINUS && isDigit(this.bytes[this.at + 1]))) return this.skipNumber();
    if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) return this.skipNested(byte, depth);
    for (const [word, token] of WORDS) if (this.take(word)) return token;
    throw this.expected("a value");
  }

  checkDepth(depth: number): void {
    if (depth < MAX_NESTING) return;
    throw new Fault(this.at, `values are nested deeper than the limit of ${MAX_NESTING}. Flatten them.`);
  }

  expected(what: string): Fault {
    const byte = this.bytes[this.at];
    const printable = byte >= 0x20 && byte < 0x7f;
    const found = printable ? `"${String.fromCharCode(byte)}"` : `the byte 0x${byte.toString(16).padStart(2, "0")}`;
    return new Fault(this.at, `expected ${what}, but found ${byte === QUOTE ? "a string" : found}. ${this.advice()}`);
  }

  /** For the slips that people make most. */
  private advice(): string {
    const byte = this.bytes[this.at];
    let before = this.at - 1;
    while (isSpace(this.bytes[before])) before--;
    const isAfterComma = (byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) && this.bytes[before] === COMMA;
    return isAfterComma ? "Remove the comma before it." : (ADVICE[String.fromCharCode(byte)] ?? "Correct the file.");
  }

  private skipNested(open: number, depth: number): number {
    this.checkDepth(depth);
    for (let more = this.enter(open, "a value"); more; more = this.more(open + 2)) {
      if (open === OPEN_OBJECT) {
        if (this.peek() !== QUOTE) throw this.expected("a name in quotes");
        this.skipString();
        this.colon();
      }
      this.skipValue(depth + 1);
    }
    return open === OPEN_OBJECT ? OBJECT : ARRAY;
  }

  private skipNumber(): number {
    const bytes = this.bytes;
    let token = INTEGER;
    if (bytes[this.at] === MINUS) this.at++;
    if (bytes[this.at] === 0x30) this.at++;
    else this.skipDigits();
    if (bytes[this.at] === 0x2e) {
      this.at++;
      this.skipDigits();
      token = FRACTION;
    }
    if ((bytes[this.at] | 0x20) === 0x65) {
      this.at += bytes[this.at + 1] === MINUS || bytes[this.at + 1] === 0x2b ? 2 : 1;
      this.skipDigits();
      token = FRACTION;
    }
    return token;
  }

  private skipDigits(): void {
    const bytes = this.bytes;
    let at = this.at;
    while (isDigit(bytes[at])) at++;
    if (at === this.at) throw this.expected("a digit");
    this.at = at;
  }

  private skipString(): number {
    const bytes = this.bytes;
    let token = STRING;
    let at = this.at + 1;
    for (let byte = bytes[at]; byte !== QUOTE; byte = bytes[at]) {
      if (byte >= 0x20 && byte < 0x80 && byte !== BACKSLASH) {
        at++;
      } else if (byte === BACKSLASH) {
        at += this.escapeLength(at);
        token = ESCAPED_STRING;
      } else {
        at += this.characterLength(at);
      }
    }
    this.at = at + 1;
    return token;
  }

  private escapeLength(at: number): number {
    const letter = String.fromCharCode(this.bytes[at + 1]);
    if ('"\\/bfnrt'.includes(letter)) return 2;
    if (letter === "u" && /^[0-9a-f]{4}$/i.test(this.bytes.toString("latin1", at + 2, at + 6))) return 6;
    throw new Fault(at, "a string has an escape that JSON does not know. Write a backslash as \\\\.");
  }

  private characterLength(at: number): number {
    if (this.bytes[at] < 0x20) {
      throw new Fault(at, "a string runs into a line break or control character. Close the string, or escape that.");
    }
    const length = sequenceLength(this.bytes, at, this.bytes.length);
    if (length > 0) return length;
    throw new Fault(at, "the text is not UTF-8. Name its encoding, such as windows-1252, in the encoding option.");
  }
}
