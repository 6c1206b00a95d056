/** Cuts local data into pieces of a few megabytes, each one batch in the layout that Spark expects. */

import type { Data, RecordBatch, Table } from "apache-arrow";
import { type DataType, type Schema, t } from "../catalogue/types.js";
import { GbxError } from "../errors.js";
import { arrowType, sparkType } from "./arrow-types.js";
import { dataOf } from "./build.js";
import { readerOf } from "./rows.js";

export type Columns = readonly (readonly [name: string, type: DataType])[];

export interface Piece {
  readonly length: number;
  readonly columns: readonly Data[];
}

/** A piece travels inside Spark's tasks, so it stays well below their limit of 128 MB. */
const PIECE_BYTES = 16 << 20;
const CELL_BYTES = 8;
const WEIGHED_DEPTH = 8;

export function* objectPieces(rows: Iterable<unknown>, schema: Schema): Generator<Piece> {
  const type = t.notNull(t.struct(schema));
  const width = Object.keys(schema).length * CELL_BYTES;
  let pending: unknown[] = [];
  let bytes = 0;
  let first = 0;
  const piece = (): Piece => ({
    length: pending.length,
    columns: dataOf(type, pending, (index) => `rows[${first + index}]`).children,
  });
  for (const row of rows) {
    pending.push(row);
    bytes += Math.max(width, weightOf(row, 0));
    if (bytes < PIECE_BYTES) continue;
    yield piece();
    [first, pending, bytes] = [first + pending.length, [], 0];
  }
  if (pending.length > 0) yield piece();
}

/** About how many bytes a value takes in Spark. */
function weightOf(value: unknown, depth: number): number {
  if (typeof value === "string") return CELL_BYTES + value.length;
  if (typeof value !== "object" || value === null || depth > WEIGHED_DEPTH) return CELL_BYTES;
  if (ArrayBuffer.isView(value)) return CELL_BYTES + value.byteLength;
  let bytes = CELL_BYTES;
  for (const part of Array.isArray(value) || value instanceof Map ? value : Object.values(value)) {
    bytes += weightOf(part, depth + 1);
  }
  return bytes;
}

/** The columns to send, in the table's own types unless a schema names them all. */
export function tableColumns({ schema: { fields }, batches }: Table, schema: Schema | undefined): Columns {
  if (!schema) {
    // Arrow's schema mixes up the types of columns that share a name. The data has the right ones.
    const own = fields.map((field, index) =>
      field.clone({ type: batches[0]?.data.children[index].type ?? field.type }),
    );
    return own.map((field) => [field.name, sparkType(field, field.name)]);
  }
  const [has, wants] = [fields.map((field) => field.name), Object.keys(schema)];
  if (has.length === wants.length && wants.every((name) => has.includes(name))) return Object.entries(schema);
  throw new GbxError(
    `The table has the columns ${has.join(", ")}, but the schema has ${wants.join(", ")}. Make them agree.`,
  );
}

export function* tablePieces(table: Table, columns: Columns): Generator<Piece> {
  const names = table.schema.fields.map((field) => field.name);
  const places = columns.map(([name], index) => (names[index] === name ? index : names.indexOf(name)));
  let first = 0;
  for (const slices of groupsOf(table.batches)) {
    const length = slices.reduce((sum, slice) => sum + slice.length, 0);
    const column = ([name, type]: Columns[number], index: number): Data =>
      joined(
        slices.map((slice) => slice.children[places[index]]),
        type,
        (row) => `rows[${first + row}].${name}`,
      );
    yield { length, columns: columns.map(column) };
    first += length;
  }
}

/** Large batches are cut and small ones gathered. */
function* groupsOf(batches: readonly RecordBatch[]): Generator<Data[]> {
  let group: Data[] = [];
  let bytes = 0;
  for (const slice of batches.flatMap((batch) => cut(batch.data))) {
    const size = bytesOf(slice);
    if (group.length > 0 && bytes + size > PIECE_BYTES) {
      yield group;
      [group, bytes] = [[], 0];
    }
    group.push(slice);
    bytes += size;
  }
  if (group.length > 0) yield group;
}

function cut(data: Data): Data[] {
  if (data.length === 0) return [];
  if (data.length === 1 || bytesOf(data) <= PIECE_BYTES) return [data];
  const half = data.length >> 1;
  return [...cut(data.slice(0, half)), ...cut(data.slice(half, data.length - half))];
}

/** About how many bytes a slice takes in Spark. Its `byteLength` counts what it shares with other slices. */
function bytesOf(data: Data): number {
  const { length, valueOffsets, children, dictionary } = data;
  const cells = length * CELL_BYTES;
  if (dictionary) return cells + (length * dictionary.byteLength) / Math.max(1, dictionary.length);
  if (!valueOffsets?.length) {
    if (children.length === 0) return Math.max(cells, data.values?.byteLength ?? 0);
    return children.reduce((sum, child) => sum + bytesOf(child), cells);
  }
  const [start, end] = [Number(valueOffsets[0]), Number(valueOffsets[length])];
  return cells + (children.length === 0 ? end - start : bytesOf(children[0].slice(start, end - start)));
}

const SENT_AS_IT_IS = new Set<DataType["kind"]>([
  "tinyint",
  "smallint",
  "int",
  "bigint",
  "float",
  "double",
  "string",
  "binary",
]);

function joined(slices: readonly Data[], type: DataType, pathOf: (row: number) => string): Data {
  const [{ type: given, nullCount }] = slices;
  const isReady = SENT_AS_IT_IS.has(type.kind) && String(given) === String(arrowType(type));
  if (isReady && slices.length === 1 && !(type.notNull && nullCount > 0)) return slices[0];
  const values: unknown[] = [];
  for (const slice of slices) {
    const read = readerOf(slice, "stored");
    for (let row = 0; row < slice.length; row++) values.push(read(row));
  }
  return dataOf(type, values, pathOf);
}
