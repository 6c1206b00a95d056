/** The values of a .dbf: what kind each column holds, and how a cell gets into a builder. */

import type { DataType } from "../../../client/catalogue/types.js";
import type {
  BooleanBuilder,
  BytesBuilder,
  ColumnBuilder,
  Float64Builder,
  Int32Builder,
  Int64Builder,
} from "../../columns/builders.js";
import { InputError } from "../../input-error.js";
import { dayAt, digitsAt, epochDay } from "../../text/dates.js";
import { type ByteCursor, readDecimal } from "../../text/decimal-cursor.js";
import { BIGINT, BOOLEAN, DATE, DOUBLE, integerKind, TEXT, WIDE_BIGINT } from "../schema/value-kinds.js";
import { type DbfField, declaredKind } from "./dbf-header.js";
import { writeText } from "./dbf-text.js";

const SPACE = 0x20;
const FOUR_SPACES = 0x20202020;
const ASTERISK = 0x2a;
const BINARY_TYPES = "BIOTY@+";
const WHOLE_NUMBER = /^\+?(-?\d+)(?:[.,]0*)?$/;

/** One column's cell in one record after another, without its padding. */
export class DbfCell implements ByteCursor {
  bytes: Buffer = Buffer.alloc(0);
  at = 0;
  private view: DataView = new DataView(new ArrayBuffer(0));
  private start = 0;
  private end = 0;
  private readonly kind: number;
  private readonly isBinary: boolean;

  constructor(
    readonly field: DbfField,
    private readonly encoding: string,
  ) {
    this.kind = declaredKind(field);
    this.isBinary = BINARY_TYPES.includes(field.type);
  }

  /** Moves to the record that starts at `record`, and says whether the cell holds anything. */
  moveTo(bytes: Buffer, record: number): boolean {
    let start = record + this.field.offset;
    let limit = start + this.field.width;
    if (bytes !== this.bytes) this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    // Most of a table is padding.
    while (limit - start >= 4 && this.view.getInt32(limit - 4) === FOUR_SPACES) limit -= 4;
    while (start < limit && bytes[start] === SPACE) start++;
    let end = start;
    for (let at = start; at < limit && bytes[at] !== 0; at++) {
      if (bytes[at] !== SPACE) end = at + 1;
    }
    this.bytes = bytes;
    this.start = start;
    this.end = end;
    return end > start && (this.kind === TEXT || bytes[start] !== ASTERISK);
  }

  /** The kind of the number in the cell. */
  numberKind(): number {
    const whole = WHOLE_NUMBER.exec(this.text());
    return whole === null ? DOUBLE : integerKind(whole[1]);
  }

  /** `type` is the column's own, or a wider one that it shares with other files. */
  push(bytes: Buffer, record: number, column: ColumnBuilder, type: DataType["kind"]): void {
    if (this.isBinary) {
      throw new InputError(
        `the dBASE type ${this.field.type} is no part of the Shapefile format. Leave the column out.`,
      );
    }
    if (!this.moveTo(bytes, record)) column.pushNull();
    else if (this.kind === BOOLEAN) this.pushBoolean(column, type);
    else if (this.kind === DATE) this.pushDate(column, type);
    else if (type === "double") (column as Float64Builder).push(this.double());
    else if (type === "int") (column as Int32Builder).push(this.int());
    else if (type === "bigint") (column as Int64Builder).push(this.bigint());
    else this.pushText(column as BytesBuilder);
  }

  private pushText(column: BytesBuilder): void {
    writeText(column.data, this.bytes, this.start, this.end, this.encoding);
    column.endValue();
  }

  private pushBoolean(column: ColumnBuilder, type: DataType["kind"]): void {
    const letter = String.fromCharCode(this.bytes[this.start]);
    const value = "TtYy1".includes(letter);
    if (letter === "?") column.pushNull();
    else if (!value && !"FfNn0".includes(letter)) throw this.isNot("true or false");
    else if (type === "boolean") (column as BooleanBuilder).push(value);
    else (column as BytesBuilder).pushText(String(value));
  }

  private pushDate(column: ColumnBuilder, type: DataType["kind"]): void {
    const { bytes, start } = this;
    const length = this.end - start;
    // Some writers store the date as a number, and so drop the leading zeros of an early year.
    const digits = length >= 5 && length <= 8 ? digitsAt(bytes, start, length) : Number.NaN;
    const day =
      length === 10
        ? dayAt(bytes, start)
        : epochDay(Math.floor(digits / 10_000), Math.floor(digits / 100) % 100, digits % 100);
    if (Number.isNaN(day)) {
      if (/[^0 /-]/.test(this.text())) throw this.isNot("a date");
      column.pushNull();
    } else if (type === "date") {
      (column as Int32Builder).push(day);
    } else {
      (column as BytesBuilder).pushText(new Date(day * 86_400_000).toISOString().slice(0, 10));
    }
  }

  private int(): number {
    const value = this.number();
    if ((value | 0) !== value) throw this.isNot("a whole number that fits the column");
    return value;
  }

  private bigint(): bigint {
    const value = this.number();
    if (Number.isSafeInteger(value)) return BigInt(value);
    const whole = WHOLE_NUMBER.exec(this.text());
    if (whole === null) throw this.isNot("a whole number that fits the column");
    return BigInt(whole[1]);
  }

  private double(): number {
    const value = this.number();
    if (this.kind === BIGINT && Math.abs(value) > Number.MAX_SAFE_INTEGER && this.numberKind() === WIDE_BIGINT) {
      throw new InputError(
        `another file makes this column DOUBLE, which would round ${this.text()}. Read the files separately.`,
      );
    }
    return value;
  }

  private number(): number {
    this.at = this.start;
    const value = readDecimal(this, this.end);
    if (this.at === this.end) return value;

    const text = this.text().replace(",", ".");
    if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text)) return Number(text);
    if (/^[+-]?(nan|1\.#(qnan|snan|ind))/i.test(text)) return Number.NaN;
    if (/^[+-]?(1\.#)?inf/i.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
    throw this.isNot("a number");
  }

  private text(): string {
    return this.bytes.toString("latin1", this.start, this.end);
  }

  private isNot(expected: string): InputError {
    const shown = this.text().replace(/[^ -~]/g, "?");
    return new InputError(`"${shown}" is not ${expected}. Correct the value, or leave the column out.`);
  }
}
