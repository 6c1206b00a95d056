import type { Value } from "./value.js";

interface Rows {
  isNull(row: number): boolean;
  value(row: number): Value;
}

/** Row `i` is `data` from `offsets[i]` up to `offsets[i + 1]`. */
export interface BytesColumn extends Rows {
  readonly kind: "string" | "binary";
  readonly offsets: Int32Array;
  readonly data: Uint8Array;
}

/** A column of a batch. The commonest kinds show their buffers, for loops that cannot afford an object a value. */
export type InputColumn =
  | BytesColumn
  | (Rows & { readonly kind: "int"; readonly values: Int8Array | Int16Array | Int32Array })
  /** `words` has each value's low half and then its high half. */
  | (Rows & { readonly kind: "bigint"; readonly values: BigInt64Array; readonly words: Int32Array })
  | (Rows & { readonly kind: "float"; readonly values: Float32Array | Float64Array })
  | (Rows & { readonly kind: "other" });

export interface InputBatch {
  readonly length: number;
  readonly columns: readonly InputColumn[];
}

/** A row's bytes, as a view that lasts as long as its batch. */
export const bytesAt = (column: InputColumn, row: number): Uint8Array => {
  const { data, offsets } = column as BytesColumn;
  return data.subarray(offsets[row], offsets[row + 1]);
};

/** The first column's numbers, by which a task is told its files or splits. */
export function* numbersIn(input: Iterable<InputBatch>): Generator<number> {
  for (const { length, columns } of input) for (let row = 0; row < length; row++) yield Number(columns[0].value(row));
}
