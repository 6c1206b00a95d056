import { type Data, DataType, RecordBatchReader } from "apache-arrow";
import { dateText, decimalText, readDecimal, timestampText } from "../../client/catalogue/value-text.js";
import type { InputBatch, InputColumn } from "../columns/input.js";
import { Decimal, Dictionary, Struct, type Value } from "../columns/value.js";
import { InputError } from "../input-error.js";

export function* readBatches(stream: Uint8Array): Generator<InputBatch> {
  for (const batch of RecordBatchReader.from(stream)) {
    yield { length: batch.numRows, columns: batch.data.children.map(inputColumn) };
  }
}

function inputColumn(data: Data): InputColumn {
  const { type, values, nullBitmap } = data;
  const isNull = DataType.isNull(type)
    ? () => true
    : data.nullCount === 0
      ? () => false
      : (row: number) => (nullBitmap[row >> 3] & (1 << (row & 7))) === 0;
  const rows = (read: (row: number) => Value) => ({ isNull, value: (row: number) => (isNull(row) ? null : read(row)) });

  if (DataType.isUtf8(type) || DataType.isLargeUtf8(type)) {
    const offsets = offsetsOf(data);
    const text = Buffer.from(values.buffer, values.byteOffset, values.byteLength);
    return {
      kind: "string",
      offsets,
      data: values,
      ...rows((row) => text.toString("utf8", offsets[row], offsets[row + 1])),
    };
  }
  if (DataType.isBinary(type) || DataType.isLargeBinary(type)) {
    const offsets = offsetsOf(data);
    return { kind: "binary", offsets, data: values, ...rows((row) => values.subarray(offsets[row], offsets[row + 1])) };
  }
  if (DataType.isInt(type) && type.bitWidth === 64) {
    const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
    return { kind: "bigint", values, words, ...rows((row) => values[row]) };
  }
  if (DataType.isInt(type)) return { kind: "int", values, ...rows((row) => BigInt(values[row])) };
  if (DataType.isFloat(type)) return { kind: "float", values, ...rows((row) => values[row]) };
  return { kind: "other", ...rows(otherReader(data)) };
}

const offsetsOf = ({ valueOffsets }: Data): Int32Array =>
  valueOffsets instanceof Int32Array ? valueOffsets : Int32Array.from(valueOffsets as BigInt64Array, Number);

function otherReader(data: Data): (row: number) => Value {
  const { type, values, children } = data;
  if (DataType.isBool(type)) return (row) => (values[row >> 3] & (1 << (row & 7))) !== 0;
  if (DataType.isDecimal(type)) return (row) => new Decimal(decimalText(readDecimal(values, row), type.scale));
  if (DataType.isDate(type)) return (row) => dateText(values[row]);
  if (DataType.isTimestamp(type)) return (row) => timestampText(values[row], Boolean(type.timezone));
  if (DataType.isStruct(type) && !isVariant(data)) {
    const names = type.children.map((field) => field.name);
    const fields = children.map(inputColumn);
    return (row) =>
      new Struct(
        names,
        fields.map((field) => field.value(row)),
      );
  }
  if (DataType.isList(type)) return itemsReader(data, inputColumn(children[0]).value);
  if (DataType.isMap(type)) {
    const [keys, items] = children[0].children.map(inputColumn);
    const entries = itemsReader(data, (entry) => [keys.value(entry), items.value(entry)] as const);
    return (row) => new Dictionary(entries(row));
  }
  return () => {
    throw new InputError("a VARIANT, a TIME or an interval cannot be passed. Cast it to STRING.");
  };
}

const isVariant = ({ type }: Data): boolean => type.children?.some((field) => field.metadata.has("variant")) ?? false;

function itemsReader<Item>(data: Data, read: (index: number) => Item): (row: number) => Item[] {
  const offsets = offsetsOf(data);
  return (row) => {
    const items: Item[] = [];
    for (let index = offsets[row]; index < offsets[row + 1]; index++) items.push(read(index));
    return items;
  };
}
