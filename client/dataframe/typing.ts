/** How Spark's types show in TypeScript. Nothing here exists at run time. */

import type {
  ArrayType,
  DataType,
  DecimalType,
  MapType,
  NotNull,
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
            : T extends NotNull<infer Plain>
              ? Plain
              : T;

/**
 * The same columns as one plain object. The check against `Schema` makes the compiler work out every column now.
 * Left for later, a long chain of steps would be unwound all at once, and pass its limit of depth.
 */
export type Flat<T> = { readonly [K in keyof T]: T[K] } extends infer S extends Schema ? S : never;

/** The columns that are known by name, which in a loose schema may be some or none. */
export type Declared<S> = { readonly [K in keyof S as string extends K ? never : K]: S[K] };

export type Without<S, Names> = { readonly [K in keyof S as K extends Names ? never : K]: S[K] };

export type Picked<S extends Schema, Names extends string> = { readonly [K in Names]: S[K] };

/** The columns of both, which share no name. It is loose if either is. */
export type Beside<A, B> = Flat<string extends keyof A | keyof B ? Declared<A> & Declared<B> & LooseSchema : A & B>;

/** The columns of `S`, with those of `Added` after them or in their place. */
export type Extended<S extends Schema, Added extends Schema> = Beside<Without<S, keyof Declared<Added>>, Added>;

export type Renamed<S extends Schema, Names> =
  Flat<{
    readonly [K in keyof S as K extends keyof Names ? Names[K] & string : K]: S[K];
  }> extends infer Result extends Schema
    ? string extends Names[keyof Names] | keyof Names
      ? LooseSchema
      : string extends keyof S
        ? Extended<Result, { readonly [K in keyof Names as Names[K] & string]: S[K & string] }>
        : Result
    : never;

/** The same columns, of which those named admit NULL. */
export type WithNulls<S extends Schema, Names = keyof S> = Flat<{
  readonly [K in keyof S]: K extends Names ? Nullable<S[K]> : S[K];
}>;

/** The same columns, of which those named hold no NULL. */
export type WithoutNulls<S extends Schema, Names> = Flat<{
  readonly [K in keyof S]: K extends Names ? (S[K] extends OtherType ? S[K] : NotNull<S[K]>) : S[K];
}>;

/** The names of the columns that have one of the types `T`, or a type that is not known. */
export type NameOfType<S extends Schema, T> = string extends keyof S
  ? string
  : { [K in keyof S]: S[K] extends T | OtherType ? K : never }[keyof S] & string;

export type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never;

/** The type of a column whose values come from columns of the types `T`. Spark widens numbers to one of those types. */
export type Common<T extends DataType> = [T] extends [NumericType]
  ? NullableIfAny<T>
  : true extends IsUnion<Exclude<T["kind"], "void">>
    ? OtherType
    : NullableIfAny<T>;

type NullableIfAny<T extends DataType> = [T] extends [{ readonly notNull: true }] ? T : Nullable<T>;

/** The rows of `S` and `R` together. A column that `R` has under another name has a type that is not known. */
export type United<S extends Schema, R extends Schema> = Flat<{
  readonly [K in keyof S]: K extends keyof R ? Common<S[K] | R[K]> : OtherType;
}>;

/** Some of the rows of `S`, in types that can also hold those of `R`. */
export type Compared<S extends Schema, R extends Schema> = United<S, WithoutNulls<R, keyof R>>;

export type UnitedByName<S extends Schema, R extends Schema> = Beside<
  { readonly [K in keyof S]: K extends keyof R ? Common<S[K] | R[K]> : Nullable<S[K]> },
  { readonly [K in keyof R as K extends keyof S ? never : K]: Nullable<R[K]> }
>;

/** The names that only one of the two has. */
export type Unshared<S extends Schema, R extends Schema> = string extends keyof S | keyof R
  ? never
  : Exclude<ColumnName<S>, keyof R> | Exclude<ColumnName<R>, keyof S>;

export type Unpivoted<
  S extends Schema,
  Ids extends string,
  Values extends string,
  Variable extends string,
  Value extends string,
> = Beside<Picked<S, Ids>, Record<Variable, NotNull<StringType>> & Record<Value, Common<S[Values]>>>;

/** The types that `describe` and `summary` report on. */
export type Summarised = NumericType | StringType;

export type Summary<Names extends string> = Extended<Record<Names, StringType>, { summary: NotNull<StringType> }>;

/** Stands where a value should, so that the compiler's error says what is wrong. */
export type NoColumn<Name> = `The frame has no column '${Name & string}'.`;
