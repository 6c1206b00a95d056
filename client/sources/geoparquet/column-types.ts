/**
 * The types in which Spark is to read a Parquet file's columns. Left to itself it refuses nanoseconds and times of day,
 * and treats Parquet's GEOMETRY differently from one version to the next.
 */

import type { SchemaElement, SchemaTree } from "hyparquet";
import { type DataType, orderedSchema, t } from "../../catalogue/types.js";
import { call, cast, column, type Expression, literal } from "../../plan/expressions.js";
import { typed } from "../../values/literal.js";

export interface ParquetColumn {
  readonly name: string;
  /** What Spark reads. */
  readonly stored: DataType;
  /** What the frame has, and how that is made of what Spark reads. */
  readonly type: DataType;
  readonly value: Expression;
}

export function parquetColumn(node: SchemaTree): ParquetColumn {
  const { name, logical_type: logical } = node.element;
  const stored = typeOf(node);
  const isCount = stored.kind === "int" || stored.kind === "bigint";
  if (!isCount || (logical?.type !== "TIMESTAMP" && logical?.type !== "TIME")) {
    return { name, stored, type: stored, value: column(name) };
  }
  const micros = inMicros(cast(column(name), t.bigint), logical.unit);
  if (logical.type === "TIME") {
    return { name, stored, type: t.string, value: call("substring", cast(local(micros), t.string), literal(12)) };
  }
  return logical.isAdjustedToUTC
    ? { name, stored, type: t.timestamp, value: call("timestamp_micros", micros) }
    : { name, stored, type: t.timestamp_ntz, value: local(micros) };
}

function inMicros(count: Expression, unit: string): Expression {
  if (unit === "MICROS") return count;
  return call(unit === "NANOS" ? "div" : "*", count, literal(1000));
}

function local(micros: Expression): Expression {
  const seconds = call("/", cast(micros, t.decimal(19, 0)), literal(1_000_000));
  const since = call("make_dt_interval", literal(0), literal(0), literal(0), seconds);
  return call("+", literal(typed(t.timestamp_ntz, new Date(0))), since);
}

function typeOf(node: SchemaTree): DataType {
  return node.element.repetition_type === "REPEATED" ? t.array(itemType(node)) : itemType(node);
}

function itemType({ element, children }: SchemaTree): DataType {
  if (children.length === 0) return scalarType(element);
  const kind = element.logical_type?.type ?? element.converted_type;
  const [repeated] = children;
  const [first, second] = repeated.children;
  if (kind === "VARIANT") return t.variant;
  if ((kind === "MAP" || kind === "MAP_KEY_VALUE") && second) return t.map(typeOf(first), typeOf(second));
  if (kind === "LIST") {
    // In old files the repeated group is the element itself.
    const isWrapper = first && !second && !/^array$|_tuple$/.test(repeated.element.name);
    return t.array(isWrapper ? typeOf(first) : itemType(repeated));
  }
  return t.struct(orderedSchema(children.map((child) => [child.element.name, typeOf(child)])));
}

const BY_STORAGE: Readonly<Record<string, DataType>> = {
  BOOLEAN: t.boolean,
  INT32: t.int,
  INT64: t.bigint,
  INT96: t.timestamp,
  FLOAT: t.float,
  DOUBLE: t.double,
};

const BY_MEANING: Readonly<Record<string, DataType>> = {
  STRING: t.string,
  UTF8: t.string,
  ENUM: t.string,
  JSON: t.string,
  DATE: t.date,
  INT_8: t.tinyint,
  INT_16: t.smallint,
  UINT_8: t.smallint,
  UINT_32: t.bigint,
  UINT_64: t.decimal(20, 0),
  TIMESTAMP_MILLIS: t.timestamp,
  TIMESTAMP_MICROS: t.timestamp,
};

function scalarType(element: SchemaElement): DataType {
  const { type = "", converted_type: converted, logical_type: logical, precision = 0, scale = 0 } = element;
  if (logical?.type === "DECIMAL") return t.decimal(logical.precision, logical.scale);
  if (converted === "DECIMAL") return t.decimal(precision, scale);
  if (logical?.type === "TIMESTAMP" && logical.unit !== "NANOS") {
    return logical.isAdjustedToUTC ? t.timestamp : t.timestamp_ntz;
  }
  const meaning = logical?.type === "INTEGER" ? `${logical.isSigned ? "" : "U"}INT_${logical.bitWidth}` : logical?.type;
  return BY_MEANING[meaning ?? converted ?? ""] ?? BY_STORAGE[type] ?? t.binary;
}
