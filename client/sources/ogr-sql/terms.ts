/** The values of OGR SQL as plan expressions, and how one kind stands in for another. */

import type { Field } from "../../catalogue/stages.js";
import { type DataType, t, typeName } from "../../catalogue/types.js";
import { call, cast, column, type Expression, literal } from "../../plan/expressions.js";
import { suggest } from "../../suggest.js";
import { typed } from "../../values/literal.js";
import { Mistake } from "./tokens.js";

/** In Spark an integer is a BIGINT and a real a DOUBLE. A timestamp is microseconds since 1970, and so is a date. */
export type Kind = "boolean" | "integer" | "real" | "text" | "date" | "timestamp" | "null" | "other";

export interface Term {
  readonly kind: Kind;
  readonly value: Expression;
  /** What errors call it. */
  readonly label: string;
  /** The content of a string that is written out. */
  readonly written?: string;
}

export const MICROS_IN_A_DAY = 86_400_000_000n;
export const NULL: Term = { kind: "null", value: literal(null), label: "NULL" };

export const computed = (kind: Kind, value: Expression): Term => ({ kind, value, label: `a computed ${kind}` });

export const stringTerm = (text: string): Term => ({
  kind: "text",
  value: literal(text),
  label: `the text '${text}'`,
  written: text,
});

export function numberTerm(text: string): Term {
  const label = `the number ${text}`;
  const isInteger = /^[-+]?\d+$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text);
  return isInteger
    ? { kind: "integer", value: literal(BigInt(text)), label }
    : { kind: "real", value: literal(typed(t.double, Number(text))), label };
}

const SPECIAL_FIELD = /^(FID|OGR_GEOMETRY|OGR_GEOM_WKT|OGR_GEOM_AREA|OGR_STYLE)$/i;

export function columnTerm(name: string, fields: readonly Field[], isQuoted: boolean): Term {
  const field =
    fields.find((field) => field.name === name) ??
    fields.find((field) => field.name.toLowerCase() === name.toLowerCase());
  if (field) {
    const [kind, value] = readAs(column(field.name), field.type);
    return { kind, value, label: `the ${typeName(field.type)} column "${field.name}"` };
  }
  if (SPECIAL_FIELD.test(name)) throw new Mistake(`OGR's special field ${name} is not available. Use an attribute.`);
  if (/^(TRUE|FALSE)$/i.test(name)) throw new Mistake(`OGR SQL has no ${name}. Write 1 for true and 0 for false.`);
  const names = fields.map((field) => field.name);
  throw new Mistake(
    `There is no column "${name}". ${suggest(name, names)}${isQuoted ? " Text goes in single quotes." : ""}`,
  );
}

function readAs(value: Expression, type: DataType): [Kind, Expression] {
  switch (type.kind) {
    case "boolean":
      return ["boolean", value];
    case "tinyint":
    case "smallint":
    case "int":
    case "bigint":
      return ["integer", cast(value, t.bigint)];
    case "float":
    case "double":
    case "decimal":
      return ["real", cast(value, t.double)];
    case "string":
      return ["text", value];
    case "date":
      return ["date", call("*", call("unix_date", value), literal(MICROS_IN_A_DAY))];
    case "timestamp":
      return ["timestamp", call("unix_micros", value)];
    case "timestamp_ntz":
      return ["timestamp", call("unix_micros", cast(call("concat", cast(value, t.string), literal("Z")), t.timestamp))];
    default:
      return ["other", value];
  }
}

export const misfit = (term: Term, wanted: string): Mistake =>
  new Mistake(`Expected ${wanted}, but found ${term.label}.`);

/** An integer or a real. A boolean is 1 or 0, and a string that spells a number is that number. */
export function asNumber(term: Term): Term {
  if (term.kind === "integer" || term.kind === "real") return term;
  if (term.kind === "boolean" || term.kind === "null") return computed("integer", cast(term.value, t.bigint));
  const text = term.written?.trim() ?? "";
  if (/^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text)) return numberTerm(text);
  throw misfit(term, "a number");
}

export function asText(term: Term): Expression {
  if (term.kind === "null") return cast(term.value, t.string);
  if (term.kind !== "text") throw misfit(term, "text");
  return term.value;
}

/** An integer is true unless it is 0. */
export function asCondition(term: Term): Expression {
  if (term.kind === "boolean") return term.value;
  if (term.kind !== "integer" && term.kind !== "null") throw misfit(term, "a condition");
  return cast(term.value, t.boolean);
}

const INSTANT =
  /^(\d{4})[-/](\d\d?)[-/](\d\d?)(?:[ T](\d\d):(\d\d)(?::(\d\d)(?:\.(\d{1,6}))?)?(?:Z|([-+])(\d\d)(?::?(\d\d))?)?)?$/;

/** A string without a zone is in UTC, as such a time in a file is. */
export function asInstant(term: Term): Expression {
  if (term.kind === "date" || term.kind === "timestamp" || term.kind === "null") return term.value;
  const [, year = "", month = "", day = "", hour = "00", minute = "00", second = "00", fraction = "", ...zone] =
    INSTANT.exec(term.written ?? "") ?? [];
  const local = `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}T${hour}:${minute}:${second}`;
  if (new Date(`${local}Z`).toJSON() !== `${local}.000Z`) {
    throw misfit(term, "a date such as '2024-02-29' or '2024-02-29 12:00:00'");
  }
  const [sign = "+", hours = "0", minutes = "0"] = zone;
  const offset = Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) * 60_000;
  return literal(BigInt(Date.parse(`${local}Z`) - offset) * 1000n + BigInt(fraction.padEnd(6, "0")));
}
