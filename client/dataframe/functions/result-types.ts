/** Spark's rules for a result that depends on its arguments' types. `OtherType` is the answer where one is not known. */

import type {
  ArrayType,
  DataType,
  DecimalType,
  MapType,
  NotNull,
  OtherType,
  SimpleType,
  StructType,
} from "../../catalogue/types.js";
import type { IntegralType, Nullable, NumericType, StringType } from "../typing.js";
import type { IntervalType } from "./argument-types.js";

type Double = SimpleType<"double">;
type Floating = SimpleType<"float" | "double">;
type Void = SimpleType<"void">;

type WiderKind<K> = "double" extends K
  ? Double
  : "float" extends K
    ? [K] extends ["float"]
      ? SimpleType<"float">
      : Double
    : "decimal" extends K
      ? DecimalType
      : "bigint" extends K
        ? SimpleType<"bigint">
        : "int" extends K
          ? SimpleType<"int">
          : "smallint" extends K
            ? SimpleType<"smallint">
            : SimpleType<"tinyint">;

/** Every pair of kinds in turn, since either side may be one of several. */
type WiderOfKinds<A, B> = A extends unknown ? (B extends unknown ? WiderKind<A | B> : never) : never;

/** The type in which Spark does arithmetic on two numbers. */
export type Wider<A extends DataType, B extends DataType> = A extends NumericType
  ? B extends NumericType
    ? WiderOfKinds<A["kind"], B["kind"]>
    : OtherType
  : OtherType;

/** Of `+` and `-`. */
export type Shifted<A extends DataType, B extends DataType> =
  A extends SimpleType<"date">
    ? B extends IntegralType
      ? SimpleType<"date">
      : OtherType
    : A extends SimpleType<"timestamp" | "timestamp_ntz">
      ? B extends IntervalType
        ? Nullable<A>
        : OtherType
      : Wider<A, B>;

type Fractional<T> = T extends DecimalType ? DecimalType : T extends NumericType ? Double : OtherType;

export type Quotient<A extends DataType, B extends DataType> = Fractional<Wider<A, B>>;

export type Mean<T extends DataType> = Fractional<T>;

export type Total<T extends DataType> = T extends IntegralType ? SimpleType<"bigint"> : Fractional<T>;

/** Of `ceil` and `floor`. `Scale` is `never` where none is given. */
export type Rounded<T extends DataType, Scale> = [Scale] extends [never]
  ? T extends DecimalType
    ? DecimalType
    : T extends IntegralType | Floating
      ? SimpleType<"bigint">
      : OtherType
  : DecimalType;

type Identical<A extends DataType, B extends DataType> = [A] extends [B] ? B : [B] extends [A] ? A : OtherType;

/** The type that holds the values of both. */
export type Common<A extends DataType, B extends DataType> = A extends Void
  ? Nullable<B>
  : B extends Void
    ? Nullable<A>
    : A extends NumericType
      ? Wider<A, B>
      : Identical<Nullable<A>, Nullable<B>>;

export type CommonOf<Ts, SoFar extends DataType = Void> = Ts extends readonly [infer T extends DataType, ...infer Rest]
  ? CommonOf<Rest, Common<SoFar, T>>
  : Ts extends readonly []
    ? SoFar
    : Ts extends readonly (infer T extends DataType)[]
      ? Common<SoFar, Common<T, T>>
      : OtherType;

interface Present {
  readonly notNull: true;
}

/** `T`, which is never NULL if none of `Sources` is. */
export type NullOnlyIf<T extends DataType, Sources> = [Sources] extends [Present] ? NotNull<T> : T;

type AnyPresent<Ts> = Ts extends readonly [infer T, ...infer Rest]
  ? [T] extends [Present]
    ? Present
    : AnyPresent<Rest>
  : unknown;

/** Of the first that is not NULL. */
export type Coalesced<Ts> = NullOnlyIf<CommonOf<Ts>, AnyPresent<Ts>>;

/** Of `concat`, which joins arrays or bytes, and anything else as text. */
export type Joined<Ts extends readonly unknown[]> = [Ts[number]] extends [ArrayType | SimpleType<"binary">]
  ? CommonOf<Ts>
  : [Extract<Ts[number], OtherType>] extends [never]
    ? StringType
    : [Extract<Ts[number], StringType>] extends [never]
      ? OtherType
      : StringType;

export type ElementOf<T> = T extends ArrayType<infer E> ? E : OtherType;
export type KeyOf<T> = T extends MapType<infer K> ? NotNull<K> : OtherType;
export type MappedOf<T> = T extends MapType<DataType, infer V> ? V : OtherType;

/** What an index or a key finds. */
export type ItemOf<T> = Nullable<T extends MapType ? MappedOf<T> : ElementOf<T>>;

/** A list of the values that are not NULL. */
export type Collected<T extends DataType> = NotNull<ArrayType<NotNull<Nullable<T>>>>;

export type Entries<T> = ArrayType<NotNull<StructType<{ readonly key: KeyOf<T>; readonly value: MappedOf<T> }>>>;

/** One `T` for one percentage, and a list for a list. */
export type Percentiles<T extends DataType, Percentage> = Percentage extends ArrayType
  ? ArrayType<T>
  : Percentage extends NumericType
    ? T
    : OtherType;
