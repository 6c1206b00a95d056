/** Spark's types as Arrow's, and back. */

import * as arrow from "apache-arrow";
import { type DataType, orderedSchema, t, typeName } from "../catalogue/types.js";
import { GbxError } from "../errors.js";
import { MAX_PRECISION } from "./decimals.js";

const ANY_SRID = "-1";
const TIME_PRECISION = "SPARK::time::precision";

export const arrowField = (name: string, type: DataType, nullable = true): arrow.Field =>
  new arrow.Field(
    name,
    arrowType(type),
    nullable,
    new Map(type.kind === "time" ? [[TIME_PRECISION, String(type.precision)]] : []),
  );

/** Spark knows a variant or a geometry from an ordinary struct by the metadata of one field. */
const marked = (name: string, marks: Record<string, string>): arrow.Field =>
  new arrow.Field(name, new arrow.Binary(), false, new Map(Object.entries(marks)));

const markOf = (type: arrow.DataType, name: string, key: string): string | undefined =>
  type.children?.find((child) => child.name === name)?.metadata.get(key);

export const isVariant = (type: arrow.DataType): boolean => markOf(type, "metadata", "variant") === "true";

export function arrowType(type: DataType): arrow.DataType {
  switch (type.kind) {
    case "void":
      return new arrow.Null();
    case "boolean":
      return new arrow.Bool();
    case "tinyint":
      return new arrow.Int8();
    case "smallint":
      return new arrow.Int16();
    case "int":
      return new arrow.Int32();
    case "bigint":
      return new arrow.Int64();
    case "float":
      return new arrow.Float32();
    case "double":
      return new arrow.Float64();
    case "decimal":
      return new arrow.Decimal(type.scale, type.precision, 128);
    case "string":
      return new arrow.Utf8();
    case "binary":
      return new arrow.Binary();
    case "date":
      return new arrow.DateDay();
    case "time":
      return new arrow.TimeNanosecond();
    case "timestamp":
      return new arrow.TimestampMicrosecond("UTC");
    case "timestamp_ntz":
      return new arrow.TimestampMicrosecond();
    case "year_month_interval":
      return new arrow.IntervalYearMonth();
    case "day_time_interval":
      return new arrow.DurationMicrosecond();
    case "calendar_interval":
      return new arrow.IntervalMonthDayNano();
    case "variant":
      return new arrow.Struct([arrowField("value", t.binary, false), marked("metadata", { variant: "true" })]);
    case "geometry":
    case "geography": {
      const srid = type.srid === "any" ? ANY_SRID : String(type.srid);
      return new arrow.Struct([arrowField("srid", t.int, false), marked("wkb", { [type.kind]: "true", srid })]);
    }
    case "array":
      return new arrow.List(arrowField("element", type.element));
    case "map": {
      const entry = new arrow.Struct([arrowField("key", type.key, false), arrowField("value", type.value)]);
      return new arrow.Map_(new arrow.Field("entries", entry, false));
    }
    case "struct":
      return new arrow.Struct(Object.entries(type.fields).map(([name, child]) => arrowField(name, child)));
    case "other":
      throw new GbxError(`Values of ${typeName(type)} cannot be sent to Spark. Send another type, and cast it.`);
  }
}

const SIGNED = { 8: t.tinyint, 16: t.smallint, 32: t.int, 64: t.bigint };
const UNSIGNED = { 8: t.smallint, 16: t.int, 32: t.bigint, 64: t.decimal(20, 0) };

/** The narrowest of Spark's types that holds an Arrow field's values. */
export function sparkType({ type, metadata }: arrow.Field, path: string): DataType {
  const is = arrow.DataType;
  if (is.isDictionary(type)) return sparkType(new arrow.Field(path, type.dictionary), path);
  if (is.isNull(type)) return { kind: "void" };
  if (is.isBool(type)) return t.boolean;
  if (is.isInt(type)) return (type.isSigned ? SIGNED : UNSIGNED)[type.bitWidth];
  if (is.isFloat(type)) return type.precision === arrow.Precision.DOUBLE ? t.double : t.float;
  if (is.isDecimal(type) && type.precision <= MAX_PRECISION && type.scale >= 0)
    return t.decimal(type.precision, type.scale);
  if (is.isUtf8(type) || is.isLargeUtf8(type) || is.isUtf8View(type)) return t.string;
  if (is.isBinary(type) || is.isLargeBinary(type) || is.isBinaryView(type) || is.isFixedSizeBinary(type))
    return t.binary;
  if (is.isDate(type)) return t.date;
  if (is.isTime(type)) return t.time(Number(metadata.get(TIME_PRECISION) ?? 6));
  if (is.isTimestamp(type)) return type.timezone ? t.timestamp : t.timestamp_ntz;
  if (is.isDuration(type)) return t.interval("day", "second");
  if (is.isInterval(type))
    return type.unit === arrow.IntervalUnit.YEAR_MONTH ? t.interval("year", "month") : t.calendar_interval;
  if (is.isList(type) || is.isLargeList(type) || is.isFixedSizeList(type))
    return t.array(sparkType(type.children[0], path));
  if (is.isMap(type)) {
    const [key, value] = type.children[0].type.children;
    return t.map(sparkType(key, path), sparkType(value, path));
  }
  if (is.isStruct(type)) return structType(type, path);
  throw new GbxError(`Column "${path}" has the Arrow type ${type}, and Spark has none like it. Convert or drop it.`);
}

function structType(type: arrow.Struct, path: string): DataType {
  if (isVariant(type)) return t.variant;
  for (const kind of ["geometry", "geography"] as const) {
    const srid = markOf(type, "wkb", "srid");
    if (markOf(type, "wkb", kind) === "true") return { kind, srid: srid === ANY_SRID ? "any" : Number(srid) };
  }
  return t.struct(orderedSchema(type.children.map((child) => [child.name, sparkType(child, `${path}.${child.name}`)])));
}
