/** The functions that take functions. Each callback runs once, here, to build an expression. */

import type { ArrayType, DataType, MapType, NotNull, SimpleType } from "../../catalogue/types.js";
import { GbxError } from "../../errors.js";
import { call, type Expression } from "../../plan/expressions.js";
import { Column, type ColumnOf, valueNode } from "../column.js";
import type { BooleanType, IntegralType, Nullable } from "../typing.js";
import type { ColumnOrName, ColumnOrValue, TypeOfNamed, TypeOfValue } from "./argument-types.js";
import { namedNode } from "./builder.js";
import type { Common, ElementOf, KeyOf, MappedOf } from "./result-types.js";

type List = ColumnOrName<ArrayType>;
type Mapping = ColumnOrName<MapType>;
type Test = ColumnOf<BooleanType>;
type Index = Column<NotNull<SimpleType<"int">>>;
type Same<A> = Column<Nullable<TypeOfNamed<A>>>;
type Element<A> = ElementOf<TypeOfNamed<A>>;
type Key<M> = KeyOf<TypeOfNamed<M>>;
type Mapped<M> = MappedOf<TypeOfNamed<M>>;
type State<Z> = Column<Nullable<TypeOfNamed<Z>>>;

/** How many callbacks are running. Variables are named by it, so that an inner one never hides an outer. */
let depth = 0;

function lambda(body: (...variables: never[]) => ColumnOrValue, arity: number): Expression {
  if (typeof body !== "function") throw new GbxError("Expected a function of columns, such as (x) => x.plus(1).");
  depth++;
  try {
    const variables = ["x", "y", "z"].slice(0, arity).map((letter) => `${letter}_${depth}`);
    const result = body(...(variables.map((name) => new Column({ kind: "variable", name })) as never[]));
    if (result === undefined) throw new GbxError("A function of columns returned nothing. Return a column or a value.");
    return { kind: "lambda", variables, child: valueNode(result) };
  } finally {
    depth--;
  }
}

const apply = <T extends DataType>(name: string, args: readonly ColumnOrName[], ...lambdas: Expression[]): Column<T> =>
  new Column(call(name, ...args.map(namedNode), ...lambdas));

const indexed = (body: (...variables: never[]) => ColumnOrValue): Expression =>
  lambda(body, body?.length === 1 ? 1 : 2);

/** An array of what a function makes of each element and its index, from 0. */
export const transform = <A extends List, R extends ColumnOrValue>(
  array: A,
  f: (element: Column<Element<A>>, index: Index) => R,
): Column<ArrayType<TypeOfValue<R>>> => apply("transform", [array], indexed(f));

/** The elements that pass a test. */
export const filter = <A extends List>(array: A, f: (element: Column<Element<A>>, index: Index) => Test): Same<A> =>
  apply("filter", [array], indexed(f));

/** Whether any element passes a test. */
export const exists = <A extends List>(array: A, f: (element: Column<Element<A>>) => Test): Column<BooleanType> =>
  apply("exists", [array], lambda(f, 1));

/** Whether every element passes a test. */
export const forall = <A extends List>(array: A, f: (element: Column<Element<A>>) => Test): Column<BooleanType> =>
  apply("forall", [array], lambda(f, 1));

const fold =
  (name: string) =>
  <A extends List, Z extends ColumnOrName, R extends ColumnOrValue = State<Z>>(
    array: A,
    initialValue: Z,
    merge: (state: State<Z>, element: Column<Element<A>>) => ColumnOf<Nullable<TypeOfNamed<Z>>>,
    finish?: (state: State<Z>) => R,
  ): Column<Nullable<TypeOfValue<R>>> =>
    apply(name, [array, initialValue], lambda(merge, 2), ...(finish ? [lambda(finish, 1)] : []));

/** Folds an array into one value. `merge` must keep the type of `initialValue`. */
export const aggregate = fold("aggregate");

/** The same as `aggregate`. */
export const reduce = fold("reduce");

/** Merges two arrays element by element. The shorter is padded with NULLs. */
export const zip_with = <A extends List, B extends List, R extends ColumnOrValue>(
  left: A,
  right: B,
  f: (left: Column<Nullable<Element<A>>>, right: Column<Nullable<Element<B>>>) => R,
): Column<ArrayType<TypeOfValue<R>>> => apply("zip_with", [left, right], lambda(f, 2));

/** Sorts going up with NULLs last, or by a comparator that gives a negative INT, zero or a positive one. */
export const array_sort = <A extends List>(
  array: A,
  comparator?: (left: Column<Element<A>>, right: Column<Element<A>>) => ColumnOf<IntegralType>,
): Same<A> => apply("array_sort", [array], ...(comparator ? [lambda(comparator, 2)] : []));

/** The entries that pass a test. */
export const map_filter = <M extends Mapping>(
  map: M,
  f: (key: Column<Key<M>>, value: Column<Mapped<M>>) => Test,
): Same<M> => apply("map_filter", [map], lambda(f, 2));

/** The same values under new keys. */
export const transform_keys = <M extends Mapping, R extends ColumnOrValue>(
  map: M,
  f: (key: Column<Key<M>>, value: Column<Mapped<M>>) => R,
): Column<MapType<Nullable<TypeOfValue<R>>, Mapped<M>>> => apply("transform_keys", [map], lambda(f, 2));

/** New values under the same keys. */
export const transform_values = <M extends Mapping, R extends ColumnOrValue>(
  map: M,
  f: (key: Column<Key<M>>, value: Column<Mapped<M>>) => R,
): Column<MapType<Nullable<Key<M>>, TypeOfValue<R>>> => apply("transform_values", [map], lambda(f, 2));

/** Merges two maps key by key. A value is NULL where its map lacks the key. */
export const map_zip_with = <M extends Mapping, N extends Mapping, R extends ColumnOrValue>(
  left: M,
  right: N,
  f: (key: Column<Common<Key<M>, Key<N>>>, left: Column<Nullable<Mapped<M>>>, right: Column<Nullable<Mapped<N>>>) => R,
): Column<MapType<Common<Key<M>, Key<N>>, TypeOfValue<R>>> => apply("map_zip_with", [left, right], lambda(f, 3));
