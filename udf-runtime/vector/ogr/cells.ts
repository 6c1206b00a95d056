/** Copies values from GDAL's Arrow columns to builders, widening them where another file calls for it. */

import { isAscii } from "node:buffer";
import { type DataType, typeName } from "../../../client/catalogue/types.js";
import type { ByteWriter } from "../../bytes/byte-writer.js";
import type * as builders from "../../columns/builders.js";
import type { ArrowColumn } from "../../gdal/feature-stream.js";
import { memoryAt } from "../../gdal/memory.js";
import { straightened } from "../../gdal/straighten.js";
import { wkbToIsoWkb } from "../../geometry/iso-wkb.js";
import { InputError } from "../../input-error.js";
import { instantAt } from "../../text/dates.js";
import { decodedText } from "./ogr-text.js";

export type CellCopier = (row: number, into: builders.ColumnBuilder) => void;

const NUMBERS = { s: Int16Array, i: Int32Array, f: Float32Array, g: Float64Array, tdD: Int32Array, ttm: Int32Array };
const MICROSECONDS = { tdD: 86_400_000_000n, ttm: 1000n };

function bitsAt(address: bigint, length: number): (row: number) => boolean {
  const bits = new Uint8Array(memoryAt(address, (length + 7) >> 3));
  return (row) => (bits[row >> 3] & (1 << (row & 7))) !== 0;
}

const presenceIn = ({ buffers, length }: ArrowColumn): ((row: number) => boolean) =>
  buffers[0] === 0n ? () => true : bitsAt(buffers[0], length);

export const wholeNumbersIn = ({ buffers, length }: ArrowColumn): BigInt64Array =>
  new BigInt64Array(memoryAt(buffers[1], 8 * length));

const offsetsIn = ({ buffers, length }: ArrowColumn): Int32Array =>
  length === 0 ? new Int32Array(1) : new Int32Array(memoryAt(buffers[1], 4 * (length + 1)));

function spansIn(column: ArrowColumn): { offsets: Int32Array; data: Buffer } {
  const width = column.format.startsWith("w:") ? Number(column.format.slice(2)) : undefined;
  const offsets = width ? Int32Array.from({ length: column.length + 1 }, (_, row) => row * width) : offsetsIn(column);
  return { offsets, data: Buffer.from(memoryAt(column.buffers[width ? 1 : 2], offsets[column.length])) };
}

export function cellCopier(column: ArrowColumn, type: DataType, encoding: string | undefined): CellCopier {
  const isPresent = presenceIn(column);
  const copy = valueCopier(column, type, encoding) ?? misfit(type);
  return (row, into) => (isPresent(row) ? copy(row, into as never) : into.pushNull());
}

const misfit = (type: DataType) => (): never => {
  throw new InputError(`it cannot be read as ${typeName(type)}, which the other files make it. Read them apart.`);
};

function valueCopier(
  column: ArrowColumn,
  type: DataType,
  encoding: string | undefined,
): ((row: number, into: never) => void) | undefined {
  const { format, buffers, length } = column;
  if (format === "b") {
    const valueAt = bitsAt(buffers[1], length);
    if (type.kind === "boolean") return (row, into: builders.BooleanBuilder) => into.push(valueAt(row));
    return (row, into: builders.BytesBuilder) => into.pushText(String(valueAt(row)));
  }
  if (format === "u") return type.kind === "timestamp" ? instantCopier(column) : textCopier(column, encoding);
  if (format === "z" || format.startsWith("w:")) {
    const { offsets, data } = spansIn(column);
    if (type.kind !== "binary") return undefined;
    return (row, into: builders.BytesBuilder) => into.push(data, offsets[row], offsets[row + 1]);
  }
  if (format === "+l") return type.kind === "array" ? listCopier(column, type.element, encoding) : undefined;
  if (format === "l") return wholeNumberCopier(wholeNumbersIn(column), type);
  if (!Object.hasOwn(NUMBERS, format)) throw new Error(`GDAL gave a column of the Arrow type ${format}.`);
  const Numbers = NUMBERS[format as keyof typeof NUMBERS];
  const values = new Numbers(memoryAt(buffers[1], Numbers.BYTES_PER_ELEMENT * length));
  const scale = MICROSECONDS[format as keyof typeof MICROSECONDS];
  if (type.kind === "bigint" || type.kind === "timestamp") {
    return (row, into: builders.Int64Builder) => into.push(BigInt(values[row]) * (scale ?? 1n));
  }
  if (type.kind !== "string") return (row, into: builders.Float64Builder) => into.push(values[row]);
  return scale ? undefined : (row, into: builders.BytesBuilder) => into.pushText(String(values[row]));
}

function wholeNumberCopier(values: BigInt64Array, type: DataType): (row: number, into: never) => void {
  if (type.kind === "bigint") return (row, into: builders.Int64Builder) => into.push(values[row]);
  if (type.kind === "string") return (row, into: builders.BytesBuilder) => into.pushText(String(values[row]));
  return (row, into: builders.Float64Builder) =>
    BigInt(Number(values[row])) === values[row] ? into.push(Number(values[row])) : misfit(type)();
}

function textCopier(column: ArrowColumn, encoding: string | undefined) {
  const { offsets, data } = spansIn(column);
  const isPlain = !encoding && isAscii(data);
  return (row: number, into: builders.BytesBuilder): void =>
    isPlain
      ? into.push(data, offsets[row], offsets[row + 1])
      : into.pushText(decodedText(data.subarray(offsets[row], offsets[row + 1]), encoding));
}

function instantCopier(column: ArrowColumn) {
  const { offsets, data } = spansIn(column);
  return (row: number, into: builders.Int64Builder): void => {
    const instant = instantAt(data, offsets[row], offsets[row + 1]);
    if (instant === undefined) {
      const text = data.toString("latin1", offsets[row], offsets[row + 1]);
      throw new InputError(`"${text}" is not a real time. Correct it.`);
    }
    into.push(instant);
  };
}

function listCopier(column: ArrowColumn, element: DataType, encoding: string | undefined) {
  const offsets = offsetsIn(column);
  const copy = cellCopier(column.children[0], element, encoding);
  return (row: number, into: builders.ListBuilder): void => {
    for (let item = offsets[row]; item < offsets[row + 1]; item++) copy(item, into.elements);
    into.endValue();
  };
}

/** Appends a row's geometry as sound ISO WKB, and says whether it has one. */
export function geometryCopier(column: ArrowColumn): (row: number, out: ByteWriter) => boolean {
  const isPresent = presenceIn(column);
  const { offsets, data } = spansIn(column);
  return (row, out) => {
    if (!isPresent(row) || offsets[row] === offsets[row + 1]) return false;
    const start = out.length;
    try {
      wkbToIsoWkb(data, offsets[row], offsets[row + 1], out);
    } catch (error) {
      const plain = error instanceof InputError && straightened(data.subarray(offsets[row], offsets[row + 1]));
      if (!plain) throw error;
      out.length = start;
      wkbToIsoWkb(plain, 0, plain.length, out);
    }
    return true;
  };
}
