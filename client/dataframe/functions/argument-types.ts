/** What functions and operators take, and the Spark type of each such argument. Nothing here exists at run time. */

import type {
  ArrayType,
  DataType,
  DayTimeIntervalType,
  DecimalType,
  NotNull,
  OtherType,
  SimpleType,
  YearMonthIntervalType,
} from "../../catalogue/types.js";
import type { ExactDecimal } from "../../values/decimals.js";
import type { Literal, TypedValue } from "../../values/literal.js";
import type { CalendarInterval, DayTimeInterval, YearMonthInterval } from "../../values/times.js";
import type { ColumnOf, Parameter, TypeOf } from "../column.js";
import type { BooleanType, Nullable, NumericType, StringType, TemporalType } from "../typing.js";

export type IntervalType = YearMonthIntervalType | DayTimeIntervalType | SimpleType<"calendar_interval">;

/** The literals that JavaScript has no type of its own for. */
export type ExactLiteral = Exclude<Literal, null | boolean | number | bigint | string | Uint8Array | Date>;

/** The JavaScript values that can stand for a column of type `T`. */
type ValueFor<T extends DataType> = DataType extends T
  ? Parameter
  : T extends NumericType
    ? number | bigint | ExactLiteral
    : T extends StringType
      ? string
      : T extends BooleanType
        ? boolean
        : T extends TemporalType
          ? Date | ExactLiteral
          : T extends SimpleType<"binary">
            ? Uint8Array
            : T extends ArrayType
              ? readonly Parameter[]
              : ExactLiteral;

/** A column of type `T` or a value. A string is the name of a column. */
export type ColumnOrName<T extends DataType = DataType> = ColumnOf<T> | ValueFor<T> | string | null;

/** A column of type `T` or a value. A string is text. */
export type ColumnOrValue<T extends DataType = DataType> = ColumnOf<T> | ValueFor<T> | null;

/** Options of a reader or a writer, as `to_json` takes them. */
export type FormatOptions = Readonly<Record<string, string | number | boolean>>;

type Shorter<Text> = Text extends `${infer _First}${infer Rest}` ? Rest : "";
type ShorterBy3<Text> = Shorter<Shorter<Shorter<Text>>>;
type AnyNumber = SimpleType<"int"> | SimpleType<"bigint"> | SimpleType<"double">;

/** A number is sent as INT, BIGINT or DOUBLE by its value, which the compiler knows only if it is written out. */
type NumberType<V extends number> = number extends V
  ? AnyNumber
  : `${V}` extends `${string}${"." | "e"}${string}`
    ? SimpleType<"double">
    : ShorterBy3<ShorterBy3<ShorterBy3<`${V}`>>> extends ""
      ? SimpleType<"int">
      : AnyNumber;

type ScalarType<V> = V extends string
  ? StringType
  : V extends boolean
    ? BooleanType
    : V extends bigint
      ? SimpleType<"bigint">
      : V extends number
        ? NumberType<V>
        : V extends Uint8Array
          ? SimpleType<"binary">
          : V extends Date
            ? SimpleType<"timestamp">
            : V extends ExactDecimal
              ? DecimalType
              : V extends CalendarInterval
                ? SimpleType<"calendar_interval">
                : V extends DayTimeInterval
                  ? DayTimeIntervalType
                  : V extends YearMonthInterval
                    ? YearMonthIntervalType
                    : OtherType;

type PresentType<V> = ScalarType<V> extends infer T extends DataType ? NotNull<T> : never;

/** Spark coerces the items of a mixed list, so only a list of one kind has a known type. */
type ListType<E> = [E] extends [string] | [number] | [bigint] | [boolean] | [Date]
  ? NotNull<ArrayType<PresentType<E>>>
  : OtherType;

/** The Spark type of a `ColumnOrValue`. */
export type TypeOfValue<V> = V extends ColumnOf
  ? TypeOf<V>
  : V extends null
    ? SimpleType<"void">
    : V extends readonly (infer E)[]
      ? ListType<E>
      : V extends TypedValue<infer T>
        ? Nullable<T>
        : V extends Literal
          ? PresentType<V>
          : OtherType;

/** The Spark type of a `ColumnOrName`. */
export type TypeOfNamed<V> = V extends string ? OtherType : TypeOfValue<V>;

/** The Spark types of several. */
export type TypesOfNamed<Vs extends readonly unknown[]> = { [I in keyof Vs]: TypeOfNamed<Vs[I]> };
