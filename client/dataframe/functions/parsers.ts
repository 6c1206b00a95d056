/** The functions that parse text into a declared type. */

import {
  type ArrayType,
  type DataType,
  type MapType,
  type OtherType,
  type Schema,
  type StructType,
  t,
  typeName,
} from "../../catalogue/types.js";
import { call, type Expression, literal } from "../../plan/expressions.js";
import { Column, type ColumnOf, valueNode } from "../column.js";
import type { Nullable, StringType } from "../typing.js";
import type { ColumnOrName, FormatOptions } from "./argument-types.js";
import { namedNode, optionsNode } from "./builder.js";

/** A type from `t`, an object of them for a struct, or a schema in DDL. */
type Declared = DataType | Schema | ColumnOf<StringType> | string;

/** A parser makes NULL of whatever is missing, whatever was declared. */
type Lenient<T extends DataType> =
  T extends StructType<infer S>
    ? StructType<{ readonly [K in keyof S]: Lenient<S[K]> }>
    : T extends ArrayType<infer E>
      ? ArrayType<Lenient<E>>
      : T extends MapType<infer K, infer V>
        ? MapType<K, Lenient<V>>
        : Nullable<T>;

type Parsed<D> = D extends DataType ? Lenient<D> : D extends Schema ? Lenient<StructType<D>> : OtherType;

function schemaNode(schema: Declared): Expression {
  if (typeof schema === "string" || schema instanceof Column) return valueNode(schema);
  const isType = "kind" in schema && typeof schema.kind === "string";
  return literal(typeName(isType ? (schema as DataType) : t.struct(schema as Schema)));
}

const parser =
  (name: string) =>
  <D extends Declared>(text: ColumnOrName<StringType>, schema: D, options?: FormatOptions): Column<Parsed<D>> =>
    new Column(call(name, namedNode(text), schemaNode(schema), ...(options ? [optionsNode(options)] : [])));

/** Parses JSON into a struct, an array or a map. */
export const from_json = parser("from_json");

/** Parses a line of CSV into a struct. */
export const from_csv = parser("from_csv");

/** Parses XML into a struct. */
export const from_xml = parser("from_xml");
