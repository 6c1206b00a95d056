/** Spark's values as the `Value` messages of a tile. NULL and NaN write nothing, and are left out of the feature. */

import type { ByteWriter } from "../bytes/byte-writer.js";
import type { InputColumn } from "../columns/input.js";
import { Decimal, Dictionary, Struct, type Value } from "../columns/value.js";
import { ValueTag } from "./schema.js";

export function writeValue(value: Value, out: ByteWriter): void {
  if (value === null) return;
  if (typeof value === "number") {
    writeDouble(value, out);
  } else if (typeof value === "bigint") {
    out.byte(ValueTag.int);
    out.bigVarint(value < 0n ? BigInt.asUintN(64, value) : value);
  } else if (typeof value === "boolean") {
    out.byte(ValueTag.bool);
    out.byte(value ? 1 : 0);
  } else {
    const text = textOf(value);
    out.byte(ValueTag.string);
    out.varint(Buffer.byteLength(text));
    out.utf8(text);
  }
}

/** The same as `writeValue`, straight from a column's buffers where that is possible. */
export function writeColumnValue(column: InputColumn, row: number, out: ByteWriter): void {
  if (column.isNull(row)) return;
  if (column.kind === "string") {
    out.byte(ValueTag.string);
    out.delimited(column.data, column.offsets[row], column.offsets[row + 1]);
  } else if (column.kind === "float") {
    writeDouble(column.values[row], out);
  } else if (column.kind === "int" && column.values[row] >= 0) {
    out.byte(ValueTag.int);
    out.varint(column.values[row]);
  } else if (column.kind === "bigint" && column.words[2 * row + 1] >>> 21 === 0) {
    out.byte(ValueTag.int);
    out.varint(column.words[2 * row + 1] * 2 ** 32 + (column.words[2 * row] >>> 0));
  } else {
    writeValue(column.value(row), out);
  }
}

function writeDouble(value: number, out: ByteWriter): void {
  if (Number.isNaN(value)) return;
  out.byte(ValueTag.double);
  out.float64(value);
}

function textOf(value: Value): string {
  if (typeof value === "string") return value;
  if (value instanceof Uint8Array) return Buffer.from(value).toString("hex");
  return jsonOf(value);
}

function jsonOf(value: Value): string {
  if (typeof value === "bigint") return String(value);
  if (value instanceof Decimal) return value.text;
  if (value instanceof Uint8Array) return `"${textOf(value)}"`;
  if (Array.isArray(value)) return `[${value.map(jsonOf).join(",")}]`;
  if (value instanceof Struct) return objectOf(value.names.map((name, index) => [name, value.values[index]]));
  if (value instanceof Dictionary) return objectOf(value.entries);
  return JSON.stringify(value);
}

const objectOf = (entries: readonly (readonly [Value, Value])[]): string =>
  `{${entries.map(([key, value]) => `${JSON.stringify(textOf(key))}:${jsonOf(value)}`).join(",")}}`;
