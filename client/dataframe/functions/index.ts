/** Spark's built-in functions. Wherever one takes a column, it also takes a column's name. */

import type { ArrayType, DataType, NotNull, OtherType, SimpleType, StructType } from "../../catalogue/types.js";
import { call, column, literal } from "../../plan/expressions.js";
import {
  aliased,
  Column,
  type ColumnOf,
  columnNode,
  type Parameter,
  type SchemaOf,
  type TypeOf,
  valueNode,
} from "../column.js";
import type { BooleanType, IntegralType, LooseSchema, Nullable, NumericType, StringType } from "../typing.js";

type Input<T extends DataType = DataType> = ColumnOf<T> | string;
type InputType<C> = C extends string ? OtherType : Nullable<TypeOf<C>>;
type BigInt64 = SimpleType<"bigint">;
type Double = SimpleType<"double">;

type LiteralType<V> = V extends string
  ? NotNull<StringType>
  : V extends boolean
    ? NotNull<BooleanType>
    : V extends bigint
      ? NotNull<BigInt64>
      : V extends number
        ? NotNull<IntegralType | Double>
        : V extends Uint8Array
          ? NotNull<SimpleType<"binary">>
          : V extends Date
            ? NotNull<SimpleType<"timestamp">>
            : OtherType;

const apply = <T extends DataType>(name: string, ...args: readonly Input[]): Column<T> =>
  new Column(call(name, ...args.map(columnNode)));

/** A column by its name as Spark reads it: dots reach into structs, and backticks quote. */
export function col(name: string): Column {
  if (name === "*") return new Column({ kind: "star" });
  return new Column(/[.`]/.test(name) ? { kind: "path", text: name } : column(name));
}

/** A constant. A whole number is an INT or a BIGINT, whichever holds it, and any other number a DOUBLE. */
export const lit = <V extends Parameter>(value: V): Column<LiteralType<V>> => new Column(valueNode(value));

/** An expression in SQL. */
export const expr = (text: string): Column => new Column({ kind: "sql", text });

/** Any function, by its SQL name. */
export const call_function = (name: string, ...args: readonly Input[]): Column => apply(name, ...args);

/** A struct of columns under their own names, or of an object's columns under its keys. */
export function struct(...columns: readonly Input[]): Column<NotNull<StructType<LooseSchema>>>;
export function struct<C extends Readonly<Record<string, ColumnOf>>>(
  fields: C,
): Column<NotNull<StructType<SchemaOf<C>>>>;
export function struct(...args: readonly (Input | Readonly<Record<string, ColumnOf>>)[]): Column<DataType> {
  const fields = args.flatMap((arg) =>
    typeof arg === "string" || arg instanceof Column ? [columnNode(arg)] : aliased(arg as Record<string, ColumnOf>),
  );
  return new Column(call("struct", ...fields));
}

export const array = <C extends Input>(...items: readonly C[]): Column<NotNull<ArrayType<InputType<C>>>> =>
  apply("array", ...items);

export const coalesce = <C extends Input>(...choices: readonly C[]): Column<InputType<C>> =>
  apply("coalesce", ...choices);

export const not = (condition: Input<BooleanType>): Column<BooleanType> => apply("not", condition);

export const length = (value: Input<SimpleType<"string" | "binary">>): Column<SimpleType<"int">> =>
  apply("length", value);

export const upper = (text: Input<StringType>): Column<StringType> => apply("upper", text);

export const lower = (text: Input<StringType>): Column<StringType> => apply("lower", text);

/** The rows where the column is not NULL, or with no column or `"*"`, all rows. */
export const count = (value: Input = "*"): Column<NotNull<BigInt64>> =>
  new Column(call("count", value === "*" ? literal(1) : columnNode(value)));

export const sum = <C extends Input<NumericType>>(
  value: C,
): Column<
  InputType<C> extends IntegralType
    ? BigInt64
    : InputType<C> extends SimpleType<"float" | "double">
      ? Double
      : OtherType
> => apply("sum", value);

export const avg = <C extends Input<NumericType>>(
  value: C,
): Column<InputType<C> extends SimpleType ? Double : OtherType> => apply("avg", value);

export const min = <C extends Input>(value: C): Column<InputType<C>> => apply("min", value);

export const max = <C extends Input>(value: C): Column<InputType<C>> => apply("max", value);
