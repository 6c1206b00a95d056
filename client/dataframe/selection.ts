/** How a step is given columns: by name, as columns, in lists, in objects that name them, or by a function. */

import type { Schema } from "../catalogue/types.js";
import type { Expression } from "../plan/expressions.js";
import { aliased, type ColumnOf, type Columns, columnNode, columnsOf, type SchemaOf } from "./column.js";
import { checkSome } from "./step-arguments.js";
import type { Beside, BooleanType, ColumnName, Extended, LooseSchema, Picked } from "./typing.js";

/** A value, or a function that makes it from the frame's columns. */
export type From<S extends Schema, V> = V | ((c: Columns<S>) => V);

export type NamedColumns = Readonly<Record<string, ColumnOf>>;

type OneOrMore<T> = T | readonly T[];

/** Columns to sort or partition by. The names are a parameter so that a compile error lists them. */
export type ColumnOrName<Name extends string, S extends Schema> = From<S, OneOrMore<Name | ColumnOf>>;

/** The same, or an object whose keys name its columns. */
export type ColumnsOrNames<Name extends string, S extends Schema> = From<S, OneOrMore<Name | ColumnOf> | NamedColumns>;

export type Key<S extends Schema> = ColumnOrName<ColumnName<S>, S>;

/** Text is SQL. */
export type Condition<S extends Schema> = From<S, ColumnOf<BooleanType>> | string;

/** The same, for an argument that gives `C`. If that is of another type, the compiler's error says so in words. */
export type CheckedCondition<S extends Schema, C> = From<S, C> &
  ([C] extends [ColumnOf<BooleanType> | string]
    ? unknown
    : "A condition is a boolean column. Compare this one with something, as in c.lanes.gt(1).");

type Items<A> = A extends (c: never) => infer Made ? Items<Made> : A extends readonly (infer Item)[] ? Item : A;

type AllOf<Union> = (Union extends unknown ? (each: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;

type ByName<S extends Schema, Name extends string> = "*" extends Name ? S : Picked<S, Name>;

type OfItems<S extends Schema, Item> = [Extract<Item, ColumnOf>] extends [never]
  ? Extended<ByName<S, Extract<Item, string>>, Beside<SchemaOf<AllOf<Exclude<Item, string>>>, unknown>>
  : LooseSchema;

/** The schema that a step's arguments make. Only Spark knows the name of a bare column, so one makes it loose. */
export type Selected<S extends Schema, Args extends readonly unknown[]> = OfItems<S, Items<Args[number]>>;

export const made = <S extends Schema, V>(from: From<S, V>): V =>
  typeof from === "function" ? (from as (c: Columns<S>) => V)(columnsOf()) : from;

const isNamedColumns = (value: unknown): value is NamedColumns =>
  typeof value === "object" && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value));

export function expressions<S extends Schema>(args: readonly ColumnsOrNames<string, S>[]): Expression[] {
  return args
    .flatMap((arg) => made(arg))
    .flatMap((arg) => (isNamedColumns(arg) ? aliased(arg) : [columnNode(arg as ColumnOf | string)]));
}

export const someKeys = <S extends Schema>(method: string, keys: readonly Key<S>[]): readonly Expression[] =>
  checkSome(method, expressions<S>(keys));

export const conditionNode = <S extends Schema>(condition: From<S, ColumnOf | string>): Expression =>
  typeof condition === "string" ? { kind: "sql", text: condition } : columnNode(made(condition));
