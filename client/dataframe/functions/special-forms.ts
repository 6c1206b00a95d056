/** The functions that are more than one call with its arguments in order. */

import type { DataType, NotNull, SimpleType, StructType } from "../../catalogue/types.js";
import { call, column as columnNamed, literal } from "../../plan/expressions.js";
import { aliased, Column, type ColumnOf, columnNode, type SchemaOf, valueNode } from "../column.js";
import type { IntegralType, LooseSchema, NumericType, StringType, TemporalType } from "../typing.js";
import type { ColumnOrName, ColumnOrValue, TypeOfValue } from "./argument-types.js";
import { namedNode } from "./builder.js";

type Input = ColumnOf | string;

const apply = <T extends DataType>(name: string, ...args: readonly ColumnOrName[]): Column<T> =>
  new Column(call(name, ...args.map(namedNode)));

/** A column by its name as Spark reads it: dots reach into structs, and backticks quote. */
export function col(name: string): Column {
  if (name === "*") return new Column({ kind: "star" });
  return new Column(/[.`]/.test(name) ? { kind: "path", text: name } : columnNamed(name));
}

/** The same as `col`. */
export const column = col;

/** A constant. A whole number is an INT or a BIGINT, whichever holds it, and any other number a DOUBLE. */
export const lit = <V extends ColumnOrValue>(value: V): Column<TypeOfValue<V>> => new Column(valueNode(value));

/** An expression in SQL. */
export const expr = (text: string): Column => new Column({ kind: "sql", text });

/** Any function, by its SQL name. */
export const call_function = (name: string, ...args: readonly ColumnOrName[]): Column => apply(name, ...args);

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

/** The rows where the column is not NULL, or with no column or `"*"`, all rows. */
export function count(value: ColumnOrName = "*"): Column<NotNull<SimpleType<"bigint">>> {
  const counted = namedNode(value);
  return new Column(call("count", counted.kind === "star" ? literal(1) : counted));
}

/** The natural logarithm, or that to a base. */
export const log = (
  ...args: [value: ColumnOrName<NumericType>] | [base: ColumnOrName<NumericType>, value: ColumnOrName<NumericType>]
): Column<SimpleType<"double">> => apply(args.length === 1 ? "ln" : "log", ...args);

/** What the clock in `targetTz` shows at a time in `sourceTz`, which is the session's zone if null. */
export const convert_timezone = (
  sourceTz: ColumnOrName<StringType>,
  targetTz: ColumnOrName<StringType>,
  sourceTs: ColumnOrName<TemporalType | StringType>,
): Column<SimpleType<"timestamp_ntz">> =>
  apply("convert_timezone", ...(sourceTz === null ? [] : [sourceTz]), targetTz, sourceTs);

/** Marks a frame as small enough to send to every task of a join. */
export const broadcast = <Frame>(frame: { hint(name: string): Frame }): Frame => frame.hint("broadcast");

const keyOf = (key: Input): Column => new Column(columnNode(key));

/** A sort key, going up with NULLs first. */
export const asc = (key: Input): Column => keyOf(key).asc();
export const asc_nulls_first = (key: Input): Column => keyOf(key).asc_nulls_first();
export const asc_nulls_last = (key: Input): Column => keyOf(key).asc_nulls_last();

/** A sort key, going down with NULLs last. */
export const desc = (key: Input): Column => keyOf(key).desc();
export const desc_nulls_first = (key: Input): Column => keyOf(key).desc_nulls_first();
export const desc_nulls_last = (key: Input): Column => keyOf(key).desc_nulls_last();

/** Partitions a table by year, in `writeTo(...).partitionedBy`. */
export const years = (time: ColumnOf<TemporalType> | string): Column => apply("years", time);

/** Partitions a table by month. */
export const months = (time: ColumnOf<TemporalType> | string): Column => apply("months", time);

/** Partitions a table by day. */
export const days = (time: ColumnOf<TemporalType> | string): Column => apply("days", time);

/** Partitions a table by hour. */
export const hours = (time: ColumnOf<TemporalType> | string): Column => apply("hours", time);

/** Partitions a table by a hash. */
export const bucket = (buckets: ColumnOf<IntegralType> | number, key: Input): Column => apply("bucket", buckets, key);
