import { type DataType, type SimpleType, t, typeName } from "../catalogue/types.js";
import { decimalText } from "../catalogue/value-text.js";
import { typeToProto } from "../connect/data-types.js";
import type * as proto from "../connect/generated/messages.js";
import { GbxError } from "../errors.js";
import { dataOf } from "./build.js";
import { type DecimalParts, ExactDecimal, MAX_PRECISION, parseDecimal, precisionOf } from "./decimals.js";
import { isPlainObject, Misfit, misfitError } from "./misfit.js";
import { readerOf } from "./rows.js";
import * as scalars from "./scalars.js";
import { CalendarInterval, DayTimeInterval, YearMonthInterval } from "./times.js";
import type { InputValue } from "./typing.js";

/** A value and the type that Spark is to take it for, from `typed`. */
export class TypedValue<T extends DataType = DataType> {
  readonly #value: unknown;

  constructor(
    readonly type: T,
    value: unknown,
  ) {
    this.#value = readerOf(dataOf(type, [value]))(0);
  }

  /** As `collect` would give it. */
  get value(): unknown {
    return this.#value;
  }
}

/** A literal of a type that the value alone does not tell, such as a DATE, a decimal or a NULL. It is checked at once. */
export const typed = <T extends DataType>(type: T, value: InputValue<NoInfer<T>>): TypedValue<T> =>
  new TypedValue(type, value);

const CLASSES = [Uint8Array, Date, ExactDecimal, YearMonthInterval, DayTimeInterval, CalendarInterval, TypedValue];

export type Literal =
  | null
  | boolean
  | number
  | bigint
  | string
  | Uint8Array
  | Date
  | ExactDecimal
  | YearMonthInterval
  | DayTimeInterval
  | CalendarInterval
  | TypedValue;

export const isLiteral = (value: unknown): value is Literal =>
  value === null ||
  ["boolean", "number", "bigint", "string"].includes(typeof value) ||
  CLASSES.some((kind) => value instanceof kind);

/** A literal of any type. Those that the protocol has no literal for are calls that Spark folds into one. */
export function literalExpression(value: Literal): proto.Expression {
  return value instanceof TypedValue ? expressionOf(value.type, value.value) : { literal: compileLiteral(value) };
}

export function compileLiteral(value: Literal): proto.Expression_Literal {
  if (value instanceof TypedValue) return literalOf(value.type, value.value);
  if (typeof value === "bigint" && BigInt.asIntN(64, value) !== value)
    throw new GbxError(`${value} does not fit in a BIGINT.`);
  if (value instanceof Date && Number.isNaN(value.getTime()))
    throw new GbxError("An invalid Date cannot be sent to Spark.");
  const type = typeOf(value);
  try {
    return literalOf(type, value);
  } catch (error) {
    throw error instanceof Misfit ? misfitError("A literal", value, type, error.message) : error;
  }
}

function typeOf(value: Exclude<Literal, TypedValue>): DataType {
  if (value === null) return { kind: "void" };
  if (value instanceof Uint8Array) return t.binary;
  if (value instanceof Date) return t.timestamp;
  if (value instanceof YearMonthInterval) return t.interval("year", "month");
  if (value instanceof DayTimeInterval) return t.interval("day", "second");
  if (value instanceof CalendarInterval) return t.calendar_interval;
  if (value instanceof ExactDecimal) {
    const parts = parseDecimal(value.decimal) as DecimalParts;
    return t.decimal(precisionOf(parts), parts.scale);
  }
  if (typeof value !== "number") return { kind: typeof value } as SimpleType;
  if (Object.is(value, value | 0)) return t.int;
  return Number.isSafeInteger(value) && value !== 0 ? t.bigint : t.double;
}

function literalOf(type: DataType, value: unknown): proto.Expression_Literal {
  if (value === null) return { null: typeToProto(type) };
  switch (type.kind) {
    case "boolean":
      return { boolean: scalars.toBoolean(value) };
    case "tinyint":
      return { byte: scalars.toInteger(value, 8) };
    case "smallint":
      return { short: scalars.toInteger(value, 16) };
    case "int":
      return { integer: scalars.toInteger(value, 32) };
    case "bigint":
      return { long: scalars.toLong(value) };
    case "float":
      return { float: scalars.toFloat(value) };
    case "double":
      return { double: scalars.toDouble(value) };
    case "decimal": {
      const { precision, scale } = type;
      return { decimal: { value: decimalText(scalars.toUnscaled(value, type), scale), precision, scale } };
    }
    case "string":
      return { string: scalars.toText(value) };
    case "binary":
      return { binary: scalars.toBytes(value) };
    case "date":
      return { date: scalars.toDays(value) };
    case "time":
      return { time: { nano: scalars.toNanosOfDay(value, type), precision: type.precision } };
    case "timestamp":
      return { timestamp: scalars.toMicros(value) };
    case "timestamp_ntz":
      return { timestampNtz: scalars.toMicros(value) };
    case "year_month_interval":
      return { yearMonthInterval: scalars.toMonths(value, type) };
    case "day_time_interval":
      return { dayTimeInterval: scalars.toDuration(value, type) };
    case "calendar_interval": {
      const { months, days, micros } = scalars.toCalendarInterval(value);
      return { calendarInterval: { months, days, microseconds: micros } };
    }
    default:
      throw new GbxError(`A literal of ${typeName(type)} cannot stand here. Put it in a frame with createDataFrame.`);
  }
}

const call = (functionName: string, args: readonly proto.Expression[]): proto.Expression => ({
  unresolvedFunction: { functionName, arguments: args },
});

const cast = (expr: proto.Expression, type: DataType): proto.Expression => ({
  cast: { expr, type: typeToProto(type) },
});

function expressionOf(type: DataType, value: unknown): proto.Expression {
  if (value === null) return { literal: literalOf(type, value) };
  switch (type.kind) {
    case "year_month_interval":
    case "day_time_interval":
      return cast({ literal: literalOf(type, value) }, type);
    case "variant":
      return variantOf(value);
    case "geometry":
    case "geography": {
      const { srid, wkb } = scalars.toGeometry(value, type);
      const read = call(type.kind === "geometry" ? "st_geomfromwkb" : "st_geogfromwkb", [literalExpression(wkb)]);
      return cast(call("st_setsrid", [read, literalExpression(srid)]), type);
    }
    case "array":
      return cast(
        call(
          "array",
          (value as unknown[]).map((item) => expressionOf(type.element, item)),
        ),
        type,
      );
    case "map": {
      const entries = [...(value as Map<unknown, unknown>)];
      return cast(
        call(
          "map",
          entries.flatMap(([key, item]) => [expressionOf(type.key, key), expressionOf(type.value, item)]),
        ),
        type,
      );
    }
    case "struct": {
      const row = value as Record<string, unknown>;
      const fields = Object.entries(type.fields);
      return call(
        "named_struct",
        fields.flatMap(([name, field]) => [literalExpression(name), expressionOf(field, row[name])]),
      );
    }
    default:
      return { literal: literalOf(type, value) };
  }
}

function variantOf(value: unknown): proto.Expression {
  const json = (text: string): proto.Expression => call("parse_json", [literalExpression(text)]);
  if (value === null) return json("null");
  if (Array.isArray(value))
    return value.length === 0 ? json("[]") : call("to_variant_object", [call("array", value.map(variantOf))]);
  if (isPlainObject(value)) {
    const fields = Object.entries(value).flatMap(([key, item]) => [literalExpression(key), variantOf(item)]);
    return fields.length === 0 ? json("{}") : call("to_variant_object", [call("map", fields)]);
  }
  const isWide = typeof value === "bigint" && BigInt.asIntN(64, value) !== value;
  return cast(
    isWide ? expressionOf(t.decimal(MAX_PRECISION, 0), value) : literalExpression(value as Literal),
    t.variant,
  );
}
