import type { Field } from "../../client/catalogue/stages.js";
import type { DataType, Schema, SimpleType } from "../../client/catalogue/types.js";
import {
  type BooleanBuilder,
  type BytesBuilder,
  builderFor,
  type ColumnBuilder,
  type Float64Builder,
  type Int32Builder,
  type Int64Builder,
  totalBytes,
} from "./builders.js";

interface Builders {
  boolean: BooleanBuilder;
  int: Int32Builder;
  bigint: Int64Builder;
  double: Float64Builder;
  string: BytesBuilder;
  binary: BytesBuilder;
}

type BuilderOf<T extends DataType> = T extends SimpleType<infer K extends keyof Builders> ? Builders[K] : ColumnBuilder;

export type BatchSink = (fields: readonly Field[], columns: readonly ColumnBuilder[]) => void;

const BATCH_BYTES = 4 << 20;
const BATCH_ROWS = 32_768;

/** Rows on their way out, sent on in batches of bounded size. */
export class Output<S extends Schema = Schema> {
  /** Push one value to each, then call `endRow`, which may replace them. */
  columns!: { readonly [K in keyof S]: BuilderOf<S[K]> };
  private builders: ColumnBuilder[] = [];
  private readonly fields: readonly Field[];

  constructor(
    schema: S,
    readonly send: BatchSink,
  ) {
    this.fields = Object.entries(schema).map(([name, type]) => ({ name, type }));
    this.renew();
  }

  endRow(): void {
    if (this.builders[0].length >= BATCH_ROWS || totalBytes(this.builders) >= BATCH_BYTES) this.flush();
  }

  flush(): void {
    if (!this.builders[0]?.length) return;
    this.send(this.fields, this.builders);
    this.renew();
  }

  private renew(): void {
    this.builders = this.fields.map(({ type }) => builderFor(type));
    this.columns = Object.fromEntries(
      this.fields.map(({ name }, i) => [name, this.builders[i]]),
    ) as Output<S>["columns"];
  }
}
