/** How Spark's types show in TypeScript. Nothing here exists at run time. */

import type {
  ArrayType,
  DataType,
  DecimalType,
  MapType,
  OtherType,
  Schema,
  SimpleType,
  StructType,
} from "../catalogue/types.js";

/** The schema of a frame that has none declared: any column may exist, and its values are `unknown`. */
export interface LooseSchema {
  readonly [column: string]: OtherType;
}

export type ColumnName<S extends Schema> = keyof S & string;

export type IntegralType = SimpleType<"tinyint" | "smallint" | "int" | "bigint">;
export type NumericType = IntegralType | SimpleType<"float" | "double"> | DecimalType;
export type TemporalType = SimpleType<"date" | "timestamp" | "timestamp_ntz">;
export type BooleanType = SimpleType<"boolean">;
export type StringType = SimpleType<"string">;

/** The same type, admitting NULL. */
export type Nullable<T extends DataType> =
  T extends SimpleType<infer K>
    ? SimpleType<K>
    : T extends ArrayType<infer E>
      ? ArrayType<E>
      : T extends StructType<infer S>
        ? StructType<S>
        : T extends MapType<infer K, infer V>
          ? MapType<K, V>
          : T extends DecimalType
            ? DecimalType
            : OtherType;

/** The columns of `S`, with those of `Added` after them or in their place. */
export type Extended<S extends Schema, Added extends Schema> = string extends keyof S
  ? S & Added
  : { readonly [K in keyof S | keyof Added]: K extends keyof Added ? Added[K] : S[K & keyof S] };
