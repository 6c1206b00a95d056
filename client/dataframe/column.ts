import type { DataType, DecimalType, OtherType, Schema, SimpleType, StructType } from "../catalogue/types.js";
import { GbxError } from "../errors.js";
import { alias, call, cast, column, type Expression, literal, namedStruct } from "../plan/expressions.js";
import { isLiteral, type Literal } from "../values/literal.js";
import type { BooleanType, IntegralType, Nullable, NumericType, StringType, TemporalType } from "./typing.js";

/** The key of a builder's plan node, which users have no need of. */
export const node = Symbol("node");
declare const dataType: unique symbol;

/** Any column of one of the types `T`, or of a type that is not known. */
export interface ColumnOf<T extends DataType = DataType> {
  readonly [node]: Expression;
  readonly [dataType]?: T | OtherType | SimpleType<"void">;
}

export type TypeOf<C> = C extends { readonly [dataType]?: infer T extends DataType } ? T : never;

/** A value that can be sent to Spark. Arrays become ARRAYs and plain objects STRUCTs. */
export type Parameter = Literal | readonly Parameter[] | { readonly [field: string]: Parameter };

/** What a column of type `T` can be compared with. */
export type Operand<T extends DataType> = T extends OtherType
  ? ColumnOf | Literal
  : T extends NumericType
    ? ColumnOf<NumericType> | number | bigint
    : T extends TemporalType
      ? ColumnOf<TemporalType> | Date
      : T extends StringType
        ? ColumnOf<StringType> | string
        : T extends BooleanType
          ? ColumnOf<BooleanType> | boolean
          : T extends SimpleType<"binary">
            ? ColumnOf<SimpleType<"binary">> | Uint8Array
            : ColumnOf<Nullable<T>>;

type Numeric = ColumnOf<NumericType> | number | bigint;

/** A plain number is sent as INT, BIGINT or DOUBLE by its value, so only a floating column fixes the result's type. */
type Arithmetic<T extends DataType, O> =
  T extends SimpleType<"double">
    ? SimpleType<"double">
    : T extends IntegralType
      ? O extends bigint
        ? SimpleType<"bigint">
        : IntegralType | SimpleType<"double">
      : OtherType;

type FieldName<T> = T extends StructType<infer S> ? keyof S & string : T extends OtherType ? string : never;
type FieldType<T, K> = T extends StructType<infer S> ? Nullable<S[K & keyof S]> : OtherType;

/** An expression over a frame's rows, of Spark type `T`. */
export class Column<T extends DataType = OtherType> {
  readonly [node]: Expression;
  declare readonly [dataType]?: T;

  constructor(expression: Expression) {
    this[node] = expression;
  }

  eq(other: Operand<T>): Column<BooleanType> {
    return this.#apply("=", other);
  }

  neq(other: Operand<T>): Column<BooleanType> {
    return this.#apply("!=", other);
  }

  gt(other: Operand<T>): Column<BooleanType> {
    return this.#apply(">", other);
  }

  geq(other: Operand<T>): Column<BooleanType> {
    return this.#apply(">=", other);
  }

  lt(other: Operand<T>): Column<BooleanType> {
    return this.#apply("<", other);
  }

  leq(other: Operand<T>): Column<BooleanType> {
    return this.#apply("<=", other);
  }

  /** Both ends count. */
  between(low: Operand<T>, high: Operand<T>): Column<BooleanType> {
    return this.geq(low).and(this.leq(high));
  }

  isin(...values: readonly Operand<T>[]): Column<BooleanType> {
    return this.#apply("in", ...values);
  }

  isNull(): Column<BooleanType> {
    return this.#apply("isnull");
  }

  isNotNull(): Column<BooleanType> {
    return this.#apply("isnotnull");
  }

  and(this: ColumnOf<BooleanType>, other: ColumnOf<BooleanType>): Column<BooleanType> {
    return new Column(call("and", this[node], other[node]));
  }

  or(this: ColumnOf<BooleanType>, other: ColumnOf<BooleanType>): Column<BooleanType> {
    return new Column(call("or", this[node], other[node]));
  }

  like(this: ColumnOf<StringType>, pattern: string): Column<BooleanType> {
    return new Column(call("like", this[node], literal(pattern)));
  }

  plus<O extends Numeric>(this: ColumnOf<NumericType>, other: O): Column<Arithmetic<T, O>> {
    return new Column(call("+", this[node], valueNode(other)));
  }

  minus<O extends Numeric>(this: ColumnOf<NumericType>, other: O): Column<Arithmetic<T, O>> {
    return new Column(call("-", this[node], valueNode(other)));
  }

  multiply<O extends Numeric>(this: ColumnOf<NumericType>, other: O): Column<Arithmetic<T, O>> {
    return new Column(call("*", this[node], valueNode(other)));
  }

  mod<O extends Numeric>(this: ColumnOf<NumericType>, other: O): Column<Arithmetic<T, O>> {
    return new Column(call("%", this[node], valueNode(other)));
  }

  divide<O extends Numeric>(
    this: ColumnOf<NumericType>,
    other: O,
  ): Column<[Extract<T | TypeOf<O>, DecimalType | OtherType>] extends [never] ? SimpleType<"double"> : OtherType> {
    return new Column(call("/", this[node], valueNode(other)));
  }

  getField<K extends FieldName<T>>(name: K): Column<FieldType<T, K>> {
    return new Column({ kind: "field", child: this[node], name });
  }

  cast<To extends DataType>(type: To): Column<Nullable<To>> {
    return new Column(cast(this[node], type));
  }

  alias(name: string): Column<T> {
    return new Column(alias(this[node], name));
  }

  /** Marks a column of the outer query, inside a lateral join. Spark looks there for a name that the inner one lacks. */
  outer(): Column<T> {
    return new Column(this[node]);
  }

  asc(): Column<T> {
    return new Column({ kind: "order", child: this[node], descending: false });
  }

  desc(): Column<T> {
    return new Column({ kind: "order", child: this[node], descending: true });
  }

  #apply(name: string, ...others: readonly (ColumnOf | Literal)[]): Column<BooleanType> {
    return new Column(call(name, this[node], ...others.map(valueNode)));
  }
}

/** A frame's columns by name: the `c` of `df.filter((c) => c.lanes.gt(1))`. */
export type Columns<S extends Schema> = { readonly [K in keyof S]: Column<S[K]> };

/** The schema of an object of columns. */
export type SchemaOf<C> = { readonly [K in keyof C]: TypeOf<C[K]> };

/** Names are checked by the compiler and by Spark, so here every name is a column. */
export const columnsOf = <S extends Schema>(): Columns<S> =>
  new Proxy({}, { get: (_, name) => (typeof name === "string" ? new Column(column(name)) : undefined) }) as Columns<S>;

/** A column, or the exact name of one. */
export function columnNode(value: ColumnOf | string): Expression {
  if (typeof value === "string") return value === "*" ? { kind: "star" } : column(value);
  if (value instanceof Column) return value[node];
  throw new GbxError(
    `Expected a column or a column's name, not ${describe(value)}. F.lit() makes a column of a value.`,
  );
}

/** A column, or a value. */
export function valueNode(value: ColumnOf | Parameter): Expression {
  if (value instanceof Column) return value[node];
  if (isLiteral(value)) return literal(value);
  if (Array.isArray(value)) return call("array", ...value.map(valueNode));
  if (typeof value === "object" && [Object.prototype, null].includes(Object.getPrototypeOf(value))) {
    return namedStruct(Object.entries(value).map(([name, field]) => [name, valueNode(field)]));
  }
  throw new GbxError(`Spark has no value for ${describe(value)}. Use null for NULL.`);
}

const describe = (value: unknown): string =>
  typeof value === "object" && value !== null ? `a ${value.constructor?.name ?? "plain object"}` : String(value);

export const aliased = (columns: Readonly<Record<string, ColumnOf>>): Expression[] =>
  Object.entries(columns).map(([name, value]) => alias(columnNode(value), name));
