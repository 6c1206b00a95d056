/** The JavaScript values of Spark's types. Nothing here exists at run time. */

import type {
  ArrayType,
  DataType,
  DayTimeIntervalType,
  DecimalType,
  MapType,
  NotNull,
  OtherType,
  Schema,
  SimpleType,
  StructType,
  YearMonthIntervalType,
} from "../catalogue/types.js";
import type { ExactDecimal } from "./decimals.js";
import type { Geometry } from "./scalars.js";
import type { CalendarInterval, DayTimeInterval, YearMonthInterval } from "./times.js";
import type { Variant, VariantInput } from "./variant.js";

interface FlatValues {
  void: null;
  boolean: boolean;
  tinyint: number;
  smallint: number;
  int: number;
  bigint: bigint;
  float: number;
  double: number;
  decimal: string;
  string: string;
  binary: Uint8Array;
  date: Date;
  time: string;
  timestamp: Date;
  timestamp_ntz: Date;
  year_month_interval: YearMonthInterval;
  day_time_interval: DayTimeInterval;
  calendar_interval: CalendarInterval;
  variant: Variant;
  geometry: Geometry;
  geography: Geometry;
  other: unknown;
}

interface LenientValues {
  bigint: bigint | number;
  decimal: string | number | bigint | ExactDecimal;
  year_month_interval: { readonly months: number };
  day_time_interval: { readonly micros: bigint };
  calendar_interval: { readonly months: number; readonly days: number; readonly micros: bigint };
  variant: VariantInput;
}

type FlatInputs = Omit<FlatValues, keyof LenientValues> & LenientValues;

type Present<T extends DataType> = DataType extends T
  ? unknown
  : T extends { kind: infer K extends keyof FlatValues }
    ? FlatValues[K]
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

type PresentInput<T extends DataType> = DataType extends T
  ? unknown
  : T extends { kind: infer K extends keyof FlatInputs }
    ? FlatInputs[K]
    : T extends ArrayType<infer E>
      ? readonly InputValue<E>[]
      : T extends MapType<infer K, infer V>
        ?
            | ReadonlyMap<PresentInput<K>, InputValue<V>>
            | (K extends { kind: "string" } ? Readonly<Record<string, InputValue<V>>> : never)
        : T extends StructType<infer S>
          ? InputRow<S>
          : unknown;

/** What `createDataFrame` and a UDF may give for a type. */
export type InputValue<T extends DataType> = PresentInput<T> | (T extends { notNull: true } ? never : null | undefined);

/** What they may give for a schema. A field that admits NULL can be left out. */
export type InputRow<S extends Schema> = {
  readonly [K in keyof S as S[K] extends { notNull: true } ? K : never]: InputValue<S[K]>;
} & { readonly [K in keyof S as S[K] extends { notNull: true } ? never : K]?: InputValue<S[K]> };

type InferredFlat<V> = V extends string
  ? SimpleType<"string">
  : V extends number
    ? SimpleType<"double">
    : V extends bigint
      ? SimpleType<"bigint">
      : V extends boolean
        ? SimpleType<"boolean">
        : V extends Uint8Array
          ? SimpleType<"binary">
          : V extends Date
            ? SimpleType<"timestamp">
            : V extends ExactDecimal
              ? DecimalType
              : V extends CalendarInterval
                ? SimpleType<"calendar_interval">
                : V extends YearMonthInterval
                  ? YearMonthIntervalType
                  : V extends DayTimeInterval
                    ? DayTimeIntervalType
                    : never;

type InferredPresent<V> = [InferredFlat<V>] extends [never]
  ? [V] extends [readonly (infer E)[]]
    ? ArrayType<InferredType<E>>
    : [V] extends [ReadonlyMap<infer K, infer E>]
      ? MapType<InferredType<K>, InferredType<E>>
      : StructType<InferredSchema<V>>
  : InferredFlat<V>;

type InferredOrNull<V> = unknown extends V
  ? OtherType
  : [NonNullable<V>] extends [never]
    ? SimpleType<"void">
    : InferredPresent<NonNullable<V>> extends infer T extends DataType
      ? [Extract<V, null | undefined>] extends [never]
        ? NotNull<T>
        : T
      : never;

/** The `infer` spares the compiler from proving the bound of a recursive type. */
type InferredType<V> = InferredOrNull<V> extends infer T extends DataType ? T : never;

type AnyKey<R> = R extends unknown ? keyof R & string : never;
type FieldOf<R, K> = R extends unknown ? (K extends keyof R ? R[K] : undefined) : never;

/** The schema that `createDataFrame` finds for objects. */
export type InferredSchema<R> = { readonly [K in AnyKey<R>]: InferredType<FieldOf<R, K>> };
