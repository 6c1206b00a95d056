/** The JavaScript values of Spark's types. Nothing here exists at run time. */

import type { ArrayType, DataType, DecimalType, MapType, Schema, SimpleType, StructType } from "../catalogue/types.js";

interface SimpleValues {
  void: null;
  boolean: boolean;
  tinyint: number;
  smallint: number;
  int: number;
  bigint: bigint;
  float: number;
  double: number;
  string: string;
  binary: Uint8Array;
  date: Date;
  timestamp: Date;
  timestamp_ntz: Date;
}

type Present<T extends DataType> = DataType extends T
  ? unknown
  : T extends SimpleType<infer K>
    ? SimpleValues[K]
    : T extends DecimalType
      ? string
      : T extends ArrayType<infer E>
        ? Value<E>[]
        : T extends MapType<infer K, infer V>
          ? Map<Present<K>, Value<V>>
          : T extends StructType<infer S>
            ? Row<S>
            : unknown;

/** What `collect` gives for a type. */
export type Value<T extends DataType> = Present<T> | (T extends { notNull: true } ? never : null);

/** What `collect` gives for a schema. */
export type Row<S extends Schema> = { -readonly [K in keyof S]: Value<S[K]> } & {};

/** What `createDataFrame` and a UDF may give for a type. */
export type InputValue<T extends DataType> = Value<T>;

export type InputRow<S extends Schema> = Row<S>;

/** The schema that `createDataFrame` finds for objects. */
export type InferredSchema<R> = { readonly [K in keyof R]: import("../catalogue/types.js").OtherType };
