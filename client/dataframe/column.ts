import type {
  ArrayType,
  DataType,
  MapType,
  NotNull,
  OtherType,
  Schema,
  SimpleType,
  StructType,
} from "../catalogue/types.js";
import { GbxError } from "../errors.js";
import { alias, call, cast, column, type Expression, literal, namedStruct } from "../plan/expressions.js";
import { isLiteral, type Literal } from "../values/literal.js";
import type { ColumnOrValue, ExactLiteral, IntervalType, TypeOfValue } from "./functions/argument-types.js";
import type { ItemOf, Quotient, Shifted, Wider } from "./functions/result-types.js";
import type { WindowSpec } from "./functions/window.js";
import type { NodeOf } from "./node-of.js";
import type { BooleanType, IntegralType, Nullable, NumericType, StringType, TemporalType } from "./typing.js";

/** The key of a builder's plan node, which users have no need of. */
export const node = Symbol("node");
declare const dataType: unique symbol;

/** Any column of one of the types `T`, or of a type that is not known. */
export interface ColumnOf<T extends DataType = DataType> {
  readonly [node]: NodeOf<"column">;
  readonly [dataType]?: T | OtherType | SimpleType<"void">;
}

export type TypeOf<C> = C extends { readonly [dataType]?: infer T extends DataType } ? T : never;

/** A value that can be sent to Spark. Arrays become ARRAYs and plain objects STRUCTs. */
export type Parameter = Literal | readonly Parameter[] | { readonly [field: string]: Parameter };

/** What a column of type `T` can be compared with. */
export type Operand<T extends DataType> = T extends OtherType
  ? ColumnOf | Literal
  : T extends NumericType
    ? ColumnOf<NumericType> | number | bigint | ExactLiteral
    : T extends TemporalType
      ? ColumnOf<TemporalType> | Date | ExactLiteral
      : T extends StringType
        ? ColumnOf<StringType> | string
        : T extends BooleanType
          ? ColumnOf<BooleanType> | boolean
          : T extends SimpleType<"binary">
            ? ColumnOf<SimpleType<"binary">> | Uint8Array
            : ColumnOf<Nullable<T>> | ExactLiteral;

type Amount = NumericType | IntervalType;
type Factor = ColumnOf<Amount> | number | bigint | ExactLiteral;
type Term = Factor | ColumnOf<TemporalType> | Date;
type Bits = ColumnOf<IntegralType> | number | bigint;
type Text = ColumnOf<StringType> | string;
type Test = Column<BooleanType>;
type CertainTest = Column<NotNull<BooleanType>>;

type ItemKey<T> = T extends ArrayType
  ? ColumnOf<IntegralType> | number
  : T extends MapType<infer K>
    ? Operand<K>
    : T extends OtherType
      ? ColumnOrValue
      : never;

type WithField<T, K extends string, V extends DataType> =
  T extends StructType<infer S>
    ? StructType<{ readonly [F in keyof S | K]: F extends K ? V : S[F & keyof S] }>
    : OtherType;
type WithoutFields<T, K> =
  T extends StructType<infer S> ? StructType<{ readonly [F in Exclude<keyof S, K>]: S[F] }> : OtherType;

type FieldName<T> = T extends StructType<infer S> ? keyof S & string : T extends OtherType ? string : never;
type FieldType<T, K> = T extends StructType<infer S> ? Nullable<S[K & keyof S]> : OtherType;

/** An expression over a frame's rows, of Spark type `T`. */
export class Column<T extends DataType = OtherType> {
  readonly [node]: NodeOf<"column">;
  declare readonly [dataType]?: T;

  /** @internal */
  constructor(expression: Expression) {
    this[node] = expression;
  }

  eq(other: Operand<T>): Test {
    return operation("=", this, other);
  }

  neq(other: Operand<T>): Test {
    return operation("!=", this, other);
  }

  /** Equality in which NULL equals NULL. */
  eqNullSafe(other: Operand<T> | null): CertainTest {
    return operation("<=>", this, other);
  }

  gt(other: Operand<T>): Test {
    return operation(">", this, other);
  }

  geq(other: Operand<T>): Test {
    return operation(">=", this, other);
  }

  lt(other: Operand<T>): Test {
    return operation("<", this, other);
  }

  leq(other: Operand<T>): Test {
    return operation("<=", this, other);
  }

  /** Both ends count. */
  between(low: Operand<T>, high: Operand<T>): Test {
    return this.geq(low).and(this.leq(high));
  }

  isin(...values: readonly Operand<T>[]): Test {
    return operation("in", this, ...values);
  }

  isNull(): CertainTest {
    return operation("isnull", this);
  }

  isNotNull(): CertainTest {
    return operation("isnotnull", this);
  }

  isNaN(this: ColumnOf<NumericType>): CertainTest {
    return operation("isnan", this);
  }

  and(this: ColumnOf<BooleanType>, other: ColumnOf<BooleanType> | boolean): Test {
    return operation("and", this, other);
  }

  or(this: ColumnOf<BooleanType>, other: ColumnOf<BooleanType> | boolean): Test {
    return operation("or", this, other);
  }

  not(this: ColumnOf<BooleanType>): Test {
    return operation("not", this);
  }

  like(this: ColumnOf<StringType>, pattern: Text): Test {
    return operation("like", this, pattern);
  }

  /** `like`, whatever the case. */
  ilike(this: ColumnOf<StringType>, pattern: Text): Test {
    return operation("ilike", this, pattern);
  }

  /** Whether a Java regular expression matches anywhere. */
  rlike(this: ColumnOf<StringType>, pattern: Text): Test {
    return operation("rlike", this, pattern);
  }

  contains(this: ColumnOf<StringType>, part: Text): Test {
    return operation("contains", this, part);
  }

  startsWith(this: ColumnOf<StringType>, prefix: Text): Test {
    return operation("startswith", this, prefix);
  }

  endsWith(this: ColumnOf<StringType>, suffix: Text): Test {
    return operation("endswith", this, suffix);
  }

  /** The first character is at 1. */
  substr(this: ColumnOf<StringType>, start: Bits, length: Bits): Column<StringType> {
    return operation("substr", this, start, length);
  }

  plus<O extends Term>(this: ColumnOf<Amount | TemporalType>, other: O): Column<Shifted<T, TypeOfValue<O>>> {
    return operation("+", this, other);
  }

  minus<O extends Term>(this: ColumnOf<Amount | TemporalType>, other: O): Column<Shifted<T, TypeOfValue<O>>> {
    return operation("-", this, other);
  }

  multiply<O extends Factor>(this: ColumnOf<Amount>, other: O): Column<Wider<T, TypeOfValue<O>>> {
    return operation("*", this, other);
  }

  divide<O extends Factor>(this: ColumnOf<Amount>, other: O): Column<Quotient<T, TypeOfValue<O>>> {
    return operation("/", this, other);
  }

  mod<O extends Factor>(this: ColumnOf<NumericType>, other: O): Column<Wider<T, TypeOfValue<O>>> {
    return operation("%", this, other);
  }

  negate(this: ColumnOf<Amount>): Column<T> {
    return operation("negative", this);
  }

  bitwiseAND<O extends Bits>(this: ColumnOf<IntegralType>, other: O): Column<Wider<T, TypeOfValue<O>>> {
    return operation("&", this, other);
  }

  bitwiseOR<O extends Bits>(this: ColumnOf<IntegralType>, other: O): Column<Wider<T, TypeOfValue<O>>> {
    return operation("|", this, other);
  }

  bitwiseXOR<O extends Bits>(this: ColumnOf<IntegralType>, other: O): Column<Wider<T, TypeOfValue<O>>> {
    return operation("^", this, other);
  }

  getField<K extends FieldName<T>>(name: K): Column<FieldType<T, K>> {
    return new Column({ kind: "field", child: this[node], name });
  }

  /** An array's element, counted from 0, or a map's value. */
  getItem(key: ItemKey<T>): Column<ItemOf<T>> {
    return new Column({ kind: "item", child: this[node], key: valueNode(key) });
  }

  /** Adds a field to a struct, or replaces the one of that exact name. */
  withField<K extends string, V extends ColumnOrValue>(
    this: ColumnOf<StructType>,
    name: K,
    value: V,
  ): Column<WithField<T, K, TypeOfValue<V>>> {
    return new Column({ kind: "update", child: this[node], name, value: valueNode(value) });
  }

  dropFields<K extends FieldName<T>>(...names: readonly K[]): Column<WithoutFields<T, K>> {
    return new Column(names.reduce<Expression>((child, name) => ({ kind: "update", child, name }), this[node]));
  }

  cast<To extends DataType>(type: To): Column<Nullable<To>> {
    return new Column(cast(this[node], type));
  }

  /** Gives NULL for a value that `cast` would refuse. */
  try_cast<To extends DataType>(type: To): Column<Nullable<To>> {
    return new Column({ kind: "cast", child: this[node], type, orNull: true });
  }

  /** Several names are for a generator of several columns, such as `F.posexplode`. */
  alias(name: string, ...more: readonly string[]): Column<T> {
    if (more.length === 0) return new Column(alias(this[node], name));
    return new Column({ kind: "aliases", child: this[node], names: [name, ...more] });
  }

  /** An aggregate or a window function, for each row over its window. */
  over(window: WindowSpec): Column<T> {
    return new Column({ kind: "window", child: this[node], over: window[node] });
  }

  /** Marks a column of the outer query, inside a lateral join. Spark looks there for a name that the inner one lacks. */
  outer(): Column<T> {
    return new Column(this[node]);
  }

  asc(): Column<T> {
    return this.#ordered(false);
  }

  asc_nulls_first(): Column<T> {
    return this.#ordered(false, true);
  }

  asc_nulls_last(): Column<T> {
    return this.#ordered(false, false);
  }

  desc(): Column<T> {
    return this.#ordered(true);
  }

  desc_nulls_first(): Column<T> {
    return this.#ordered(true, true);
  }

  desc_nulls_last(): Column<T> {
    return this.#ordered(true, false);
  }

  #ordered(descending: boolean, nullsFirst?: boolean): Column<T> {
    return new Column({ kind: "order", child: this[node], descending, nullsFirst });
  }
}

const operation = <T extends DataType>(name: string, ...args: readonly (ColumnOf | Literal)[]): Column<T> =>
  new Column(call(name, ...args.map(valueNode)));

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
