/** A result as lines of JSON or CSV. Integers keep every digit, times and intervals are ISO 8601 and bytes are hexadecimal. */

import type { Table } from "apache-arrow";
import { ExactDecimal } from "../values/decimals.js";
import { rowsOf } from "../values/rows.js";
import { CalendarInterval, DayTimeInterval, YearMonthInterval } from "../values/times.js";

const isInterval = (value: unknown): boolean =>
  value instanceof YearMonthInterval || value instanceof DayTimeInterval || value instanceof CalendarInterval;

const namesOf = (table: Table): string[] => table.schema.fields.map((field) => field.name);

export function* jsonLines(table: Table): Generator<string> {
  const names = namesOf(table);
  for (const row of rowsOf(table, "text")) yield `${jsonOf(new Map(names.map((name) => [name, row[name]])))}\n`;
}

/** NULL is an empty field, and an empty string is a pair of quotes. */
export function* csvLines(table: Table): Generator<string> {
  const names = namesOf(table);
  const line = (values: readonly unknown[]): string => `${values.map(csvField).join(",")}\n`;
  const rows = rowsOf(table, "text");
  yield line(names);
  for (const row of rows) yield line(names.map((name) => row[name]));
}

function csvField(value: unknown): string {
  if (value === null) return "";
  const text = textOf(value);
  return text === "" || /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function textOf(value: unknown): string {
  if (value instanceof Uint8Array) return Buffer.from(value).toString("hex");
  return typeof value === "object" && !isInterval(value) ? jsonOf(value) : String(value);
}

function jsonOf(value: unknown): string {
  if (typeof value === "bigint" || value instanceof ExactDecimal) return String(value);
  if (value instanceof Uint8Array || isInterval(value) || (typeof value === "number" && !Number.isFinite(value)))
    return `"${textOf(value)}"`;
  if (Array.isArray(value)) return `[${value.map(jsonOf).join(",")}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return `{${entries.map(([key, item]) => `${JSON.stringify(textOf(key))}:${jsonOf(item)}`).join(",")}}`;
}
