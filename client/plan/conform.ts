/** Gives columns the types that a declared schema names, without ever changing a value silently. */

import { type DataType, type Schema, t, typeName } from "../catalogue/types.js";
import { GbxError } from "../errors.js";
import { findColumn } from "../suggest.js";
import { alias, call, cast, column, type Expression, literal } from "./expressions.js";

const NUMBERS = new Set<DataType["kind"]>(["tinyint", "smallint", "int", "bigint", "float", "double", "decimal"]);
const PARSED = new Set<DataType["kind"]>([...NUMBERS, "boolean", "date", "timestamp", "timestamp_ntz", "time"]);
/** These come in several precisions. */
const MEASURED = new Set<DataType["kind"]>(["time", "year_month_interval", "day_time_interval"]);

export function conformColumns(declared: Schema, actual: Schema, owner: string): Expression[] {
  return Object.entries(declared).map(([name, type]) => {
    const found = findColumn(name, Object.keys(actual), owner);
    const label = `${owner}: column "${found}"`;
    const value = converted(column(found), actual[found], type, label);
    const isNull = call("isnull", value);
    return alias(
      type.notNull ? unless(isNull, [literal(`${label} is declared not null, but holds a NULL.`)], value) : value,
      name,
    );
  });
}

function converted(value: Expression, from: DataType, to: DataType, label: string): Expression {
  if (to.kind === "other" || typeName(from) === typeName(to)) return value;
  if (from.kind === "void" || (to.kind === "string" && PARSED.has(from.kind))) return cast(value, to);

  const isQuantity =
    (NUMBERS.has(from.kind) && NUMBERS.has(to.kind)) || (from.kind === to.kind && MEASURED.has(to.kind));
  if (!isQuantity && !(from.kind === "string" && PARSED.has(to.kind))) {
    throw new GbxError(`${label} is ${typeName(from)}, which cannot be read as ${typeName(to)}.`);
  }
  const result: Expression = { kind: "cast", child: value, type: to, orNull: true };
  // A quantity must survive the way back. Text only has to parse.
  const isIntact = isQuantity
    ? call("<=>", { kind: "cast", child: result, type: from, orNull: true }, value)
    : call("<=>", call("isnull", result), call("isnull", value));
  const message = [
    literal(`${label} holds `),
    cast(value, t.string),
    literal(`, which is not a valid ${typeName(to)}.`),
  ];
  return unless(call("not", isIntact), message, result);
}

/** `value`, or where `isWrong` a failure whose message reaches the user as it stands. */
export function unless(isWrong: Expression, message: readonly Expression[], value: Expression): Expression {
  const marked = call("concat", literal("<gbx-error>"), ...message, literal("</gbx-error>"));
  return call("when", isWrong, call("raise_error", marked), value);
}
