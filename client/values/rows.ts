/** From Arrow results to plain values. */

import { type Data, DataType, makeVector, type Table } from "apache-arrow";
import { dateText, decimalText, readDecimal, timestampText } from "../catalogue/value-text.js";
import { GbxError } from "../errors.js";

type Reader = (row: number) => unknown;

/** A `Date` holds whole milliseconds. Text holds the microseconds too. */
export type TimesAs = "dates" | "text";

export function rowsOf(table: Table, timesAs: TimesAs = "dates"): Record<string, unknown>[] {
  const names = table.schema.fields.map((field) => field.name);
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated !== undefined) {
    throw new GbxError(`Two columns are named "${repeated}", and an object can hold only one. Rename one of them.`);
  }
  return table.batches.flatMap((batch) => {
    const read = readerOf(batch.data, timesAs);
    return Array.from({ length: batch.numRows }, (_, row) => read(row) as Record<string, unknown>);
  });
}

export function readerOf(data: Data, timesAs: TimesAs = "dates"): Reader {
  const read = nestedReader(data, timesAs) ?? timeReader(data, timesAs) ?? flatReader(data);
  return data.nullCount === 0 ? read : (row) => (data.getValid(row) ? read(row) : null);
}

function nestedReader({ type, valueOffsets, children }: Data, timesAs: TimesAs): Reader | undefined {
  const readers = (columns: readonly Data[]): Reader[] => columns.map((column) => readerOf(column, timesAs));
  const items = <V>(row: number, read: (item: number) => V): V[] =>
    Array.from({ length: valueOffsets[row + 1] - valueOffsets[row] }, (_, index) => read(valueOffsets[row] + index));
  if (DataType.isStruct(type)) {
    const fields = readers(children);
    // `fromEntries` makes an ordinary property even of `__proto__`.
    return (row) => Object.fromEntries(type.children.map(({ name }, index) => [name, fields[index](row)]));
  }
  if (DataType.isList(type)) {
    const [element] = readers(children);
    return (row) => items(row, element);
  }
  if (!DataType.isMap(type)) return undefined;
  const [key, value] = readers(children[0].children);
  return (row) => new Map(items(row, (entry) => [key(entry), value(entry)] as const));
}

function timeReader({ type, values }: Data, timesAs: TimesAs): Reader | undefined {
  if (DataType.isDate(type))
    return (row) => (timesAs === "text" ? dateText(values[row]) : new Date(values[row] * 86_400_000));
  if (!DataType.isTimestamp(type)) return undefined;
  if (timesAs === "text") return (row) => timestampText(values[row], Boolean(type.timezone));
  return (row) => new Date(Number((values[row] < 0n ? values[row] - 999n : values[row]) / 1000n));
}

function flatReader(data: Data): Reader {
  const { type, values } = data;
  if (DataType.isDecimal(type)) return (row) => decimalText(readDecimal(values, row), type.scale);
  const vector = makeVector(data);
  // A view would keep the whole batch alive.
  if (DataType.isBinary(type) || DataType.isLargeBinary(type)) return (row) => new Uint8Array(vector.get(row));
  return (row) => vector.get(row);
}
