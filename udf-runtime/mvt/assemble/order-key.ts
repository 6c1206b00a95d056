import type { ByteWriter } from "../../bytes/byte-writer.js";
import type { InputColumn } from "../../columns/input.js";
import { Decimal, type Value } from "../../columns/value.js";

/** Appends bytes that sort as the value does in Spark, and that are never the start of another value's. */
export function writeOrderKey(column: InputColumn, row: number, descending: boolean, out: ByteWriter): void {
  const start = out.length;
  const isNull = column.isNull(row);
  out.byte(isNull ? 0 : 1);
  if (!isNull && column.kind === "bigint") writeWhole(column.words[2 * row + 1], column.words[2 * row], out);
  else if (!isNull && column.kind === "int") writeWhole(column.values[row] >> 31, column.values[row], out);
  else if (!isNull) writePresent(column.value(row), out);
  if (descending) for (let at = start; at < out.length; at++) out.bytes[at] ^= 0xff;
}

function writeWhole(high: number, low: number, out: ByteWriter): void {
  out.reserve(8);
  out.view.setInt32(out.length, high ^ (1 << 31));
  out.view.setInt32(out.length + 4, low);
  out.length += 8;
}

function writePresent(value: Value, out: ByteWriter): void {
  out.reserve(8);
  const at = out.length;
  if (typeof value === "number" || typeof value === "boolean" || value instanceof Decimal) {
    // Adding 0 makes -0 equal to 0. NaN sorts above everything.
    const number = Number(value instanceof Decimal ? value.text : value) + 0;
    out.view.setFloat64(at, number);
    if (Number.isNaN(number)) out.bytes.fill(0xff, at, at + 8);
    else if (number < 0) for (let i = at; i < at + 8; i++) out.bytes[i] ^= 0xff;
    else out.bytes[at] ^= 0x80;
    out.length += 8;
  } else {
    for (const byte of typeof value === "string" ? Buffer.from(value) : (value as Uint8Array)) {
      out.byte(byte);
      if (byte === 0) out.byte(1);
    }
    out.byte(0);
    out.byte(0);
  }
}
