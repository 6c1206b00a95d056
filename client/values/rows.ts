/** From Arrow results to plain values. */

import { type Data, DataType, Precision, type Table, Vector } from "apache-arrow";
import { decimalText } from "../catalogue/value-text.js";
import { GbxError } from "../errors.js";
import { isVariant } from "./arrow-types.js";
import { AS_DATES, AS_TEXT, timeReader } from "./time-readers.js";
import { EncodedVariant } from "./variant.js";
import { decodeVariant } from "./variant-decode.js";

type Reader = (row: number) => unknown;

/** `text` gives dates and timestamps in ISO 8601. `stored` is `dates` with variants left encoded, for `dataOf`. */
export type TimesAs = "dates" | "text" | "stored";

export function rowsOf(table: Table, timesAs: TimesAs = "dates"): Record<string, unknown>[] {
  distinctNames(table.schema.fields, "columns");
  const rows: Record<string, unknown>[] = [];
  for (const batch of table.batches) {
    const read = readerOf(batch.data, timesAs);
    for (let row = 0; row < batch.numRows; row++) rows.push(read(row) as Record<string, unknown>);
  }
  return rows;
}

export function readerOf(data: Data, timesAs: TimesAs = "dates"): Reader {
  if (DataType.isNull(data.type)) return () => null;
  const read = nestedReader(data, timesAs) ?? timeReader(data, formsOf(timesAs)) ?? flatReader(data);
  if (data.nullCount <= 0) return read;
  // A slice shares its bitmaps whole. Its other buffers start at its first row.
  const { nullBitmap, offset } = data;
  return (row) => (isSet(nullBitmap, offset + row) ? read(row) : null);
}

const formsOf = (timesAs: TimesAs) => (timesAs === "text" ? AS_TEXT : AS_DATES);

const isSet = (bitmap: Uint8Array, bit: number): boolean => (bitmap[bit >> 3] & (1 << (bit & 7))) !== 0;

function offsetsOf({ type, valueOffsets, length }: Data): ArrayLike<number> {
  if (DataType.isFixedSizeList(type)) return Array.from({ length: length + 1 }, (_, row) => row * type.listSize);
  return valueOffsets instanceof BigInt64Array ? Float64Array.from(valueOffsets, Number) : valueOffsets;
}

function distinctNames(fields: readonly { name: string }[], what: string): string[] {
  // Arrow's writer leaves out an empty name.
  const names = fields.map((field) => field.name ?? "");
  if (new Set(names).size === names.length) return names;
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  throw new GbxError(`Two ${what} are named "${repeated}", and an object can hold only one. Rename one of them.`);
}

function nestedReader(data: Data, timesAs: TimesAs): Reader | undefined {
  const { type, children } = data;
  if (DataType.isDictionary(type)) return dictionaryReader(data, timesAs);
  if (DataType.isStruct(type)) return isVariant(type) ? variantReader(data, timesAs) : structReader(data, timesAs);
  if (DataType.isMap(type)) {
    const offsets = offsetsOf(data);
    const [key, value] = children[0].children.map((child) => readerOf(child, timesAs));
    return (row) => {
      const entries = new Map();
      for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) entries.set(key(entry), value(entry));
      return entries;
    };
  }
  if (!DataType.isList(type) && !DataType.isLargeList(type) && !DataType.isFixedSizeList(type)) return undefined;
  const offsets = offsetsOf(data);
  const element = readerOf(children[0], timesAs);
  return (row) => {
    const items = [];
    for (let item = offsets[row]; item < offsets[row + 1]; item++) items.push(element(item));
    return items;
  };
}

function structReader({ type, children }: Data, timesAs: TimesAs): Reader {
  const names = distinctNames(type.children, "fields");
  const fields = children.map((child) => readerOf(child, timesAs));
  // `fromEntries` and spreading make an ordinary property even of `__proto__`, which assignment then respects.
  const blank: Record<string, unknown> = Object.fromEntries(names.map((name) => [name, null]));
  return (row) => {
    const record = { ...blank };
    for (let field = 0; field < names.length; field++) record[names[field]] = fields[field](row);
    return record;
  };
}

function variantReader({ type, children }: Data, timesAs: TimesAs): Reader {
  const [value, metadata] = ["value", "metadata"].map(
    (name) =>
      readerOf(children[type.children.findIndex((field) => field.name === name)]) as (row: number) => Uint8Array,
  );
  if (timesAs === "stored") return (row) => new EncodedVariant(value(row), metadata(row));
  return (row) => decodeVariant(value(row), metadata(row), formsOf(timesAs));
}

function dictionaryReader({ values, dictionary }: Data, timesAs: TimesAs): Reader {
  const chunks = (dictionary?.data ?? []).map((chunk) => ({ length: chunk.length, read: readerOf(chunk, timesAs) }));
  return (row) => {
    let index = Number(values[row]);
    let chunk = 0;
    while (index >= chunks[chunk].length) index -= chunks[chunk++].length;
    return chunks[chunk].read(index);
  };
}

function flatReader(data: Data): Reader {
  const { type, values, offset, stride } = data;
  if (DataType.isInt(type) || (DataType.isFloat(type) && type.precision !== Precision.HALF))
    return (row) => values[row];
  if (DataType.isBool(type)) return (row) => isSet(values, offset + row);
  if (DataType.isUtf8(type) || DataType.isLargeUtf8(type)) {
    const offsets = offsetsOf(data);
    const text = Buffer.from(values.buffer, values.byteOffset, values.byteLength);
    return (row) => text.toString("utf8", offsets[row], offsets[row + 1]);
  }
  if (DataType.isBinary(type) || DataType.isLargeBinary(type)) {
    const offsets = offsetsOf(data);
    // A view would keep the whole batch alive.
    return (row) => new Uint8Array(values.subarray(offsets[row], offsets[row + 1]));
  }
  if (DataType.isDecimal(type)) {
    return (row) => {
      let bits = 0n;
      for (let word = stride - 1; word >= 0; word--) bits = (bits << 32n) | BigInt(values[stride * row + word]);
      return decimalText(BigInt.asIntN(type.bitWidth, bits), type.scale);
    };
  }
  const vector = new Vector([data]);
  return (row) => vector.get(row);
}
