/** The values of properties: what kind each is, and how it gets into a builder. */

import type { DataType } from "../../../client/catalogue/types.js";
import type {
  BooleanBuilder,
  BytesBuilder,
  ColumnBuilder,
  Float64Builder,
  Int32Builder,
  Int64Builder,
  ListBuilder,
} from "../../columns/builders.js";
import { dayAt, instantAt } from "../../text/dates.js";
import { isDigit, readDecimal } from "../../text/decimal-cursor.js";
import * as kind from "../schema/value-kinds.js";
import {
  ARRAY,
  CLOSE_ARRAY,
  ESCAPED_STRING,
  FALSE,
  FRACTION,
  INTEGER,
  isSpace,
  type JsonCursor,
  NON_FINITE,
  NULL,
  OBJECT,
  OPEN_ARRAY,
  QUOTE,
  STRING,
  TRUE,
} from "./json-cursor.js";

/** A value that has been checked and passed over. Every function here that takes one moves the cursor. */
export class Value {
  token = NULL;
  start = 0;
  end = 0;

  read(json: JsonCursor): void {
    json.peek();
    this.start = json.at;
    this.token = json.skipValue();
    this.end = json.at;
  }
}

const ZERO_DATE = /^0000[-/]00[-/]00([T ]00:00(:00(\.0+)?)?Z?)?$/;
/** Longer than any timestamp, with every character escaped that writers do escape. */
const MAX_DATE_BYTES = 48;

export function kindOf(json: JsonCursor, value: Value): number {
  switch (value.token) {
    case NULL:
      return 0;
    case TRUE:
    case FALSE:
      return kind.BOOLEAN;
    case INTEGER:
      return integerKind(json, value);
    case FRACTION:
    case NON_FINITE:
      return kind.DOUBLE;
    case STRING:
    case ESCAPED_STRING:
      return stringKind(json, value);
    case ARRAY:
      return listKind(json, value);
    default:
      return kind.TEXT;
  }
}

function integerKind(json: JsonCursor, value: Value): number {
  if (value.end - value.start < 10) return kind.INT;
  const number = numberOf(json, value);
  if (Number.isSafeInteger(number)) return (number | 0) === number ? kind.INT : kind.BIGINT;
  return kind.integerKind(sourceText(json, value));
}

function stringKind(json: JsonCursor, value: Value): number {
  const length = value.end - value.start - 2;
  if (length === 0) return kind.NO_DATE;
  if (length < 10 || length > MAX_DATE_BYTES || !isDigit(json.bytes[value.start + 1])) return kind.TEXT;
  const text = stringBytes(json, value);
  if (text.length === 10 && !Number.isNaN(dayAt(text, 0))) return kind.DATE;
  if (instantAt(text, 0, text.length) !== undefined) return kind.TIMESTAMP;
  return ZERO_DATE.test(text.toString("latin1")) ? kind.NO_DATE : kind.TEXT;
}

function listKind(json: JsonCursor, list: Value): number {
  const item = new Value();
  let items = 0;
  json.at = list.start;
  for (let more = json.enter(OPEN_ARRAY, "a list"); more; more = json.more(CLOSE_ARRAY)) {
    item.read(json);
    if (item.token === NULL || item.token === ARRAY || item.token === OBJECT) return kind.TEXT;
    items |= item.token === STRING || item.token === ESCAPED_STRING ? kind.TEXT : kindOf(json, item);
    json.at = item.end;
  }
  return kind.LIST | (items << kind.ITEM_SHIFT);
}

/** `type` must hold the kind of the value. */
export function pushValue(json: JsonCursor, value: Value, column: ColumnBuilder, type: DataType): void {
  if (value.token === NULL) column.pushNull();
  else if (type.kind === "string") pushText(json, value, column as BytesBuilder);
  else if (type.kind === "int") (column as Int32Builder).push(numberOf(json, value));
  else if (type.kind === "double") (column as Float64Builder).push(numberOf(json, value));
  else if (type.kind === "bigint") (column as Int64Builder).push(bigintOf(json, value));
  else if (type.kind === "boolean") (column as BooleanBuilder).push(value.token === TRUE);
  else if (type.kind === "array") pushList(json, value, column as ListBuilder, type.element);
  else if (type.kind === "date") pushDate(stringBytes(json, value), column as Int32Builder);
  else pushTimestamp(stringBytes(json, value), column as Int64Builder);
}

function pushText(json: JsonCursor, { token, start, end }: Value, column: BytesBuilder): void {
  if (token === STRING) column.push(json.bytes, start + 1, end - 1);
  else if (token === ESCAPED_STRING) column.pushText(json.stringAt(start, end, token));
  else if (token === ARRAY || token === OBJECT) column.pushText(compactJson(json, start, end));
  else column.push(json.bytes, start, end);
}

function pushList(json: JsonCursor, list: Value, column: ListBuilder, element: DataType): void {
  const item = new Value();
  json.at = list.start;
  for (let more = json.enter(OPEN_ARRAY, "a list"); more; more = json.more(CLOSE_ARRAY)) {
    item.read(json);
    pushValue(json, item, column.elements, element);
    json.at = item.end;
  }
  column.endValue();
}

function pushDate(text: Buffer, column: Int32Builder): void {
  const day = dayAt(text, 0);
  if (Number.isNaN(day)) column.pushNull();
  else column.push(day);
}

function pushTimestamp(text: Buffer, column: Int64Builder): void {
  const instant = instantAt(text, 0, text.length);
  if (instant === undefined) column.pushNull();
  else column.push(instant);
}

function numberOf(json: JsonCursor, value: Value): number {
  if (value.token === NON_FINITE) return Number(sourceText(json, value));
  json.at = value.start;
  return readDecimal(json, value.end);
}

function bigintOf(json: JsonCursor, value: Value): bigint {
  const number = numberOf(json, value);
  return Number.isSafeInteger(number) ? BigInt(number) : BigInt(sourceText(json, value));
}

function sourceText(json: JsonCursor, { start, end }: Value): string {
  return json.bytes.toString("latin1", start, end);
}

function stringBytes(json: JsonCursor, { token, start, end }: Value): Buffer {
  return token === STRING ? json.bytes.subarray(start + 1, end - 1) : Buffer.from(json.stringAt(start, end, token));
}

/** A checked value without its white space or needless escapes. Numbers stay as written. Ends with the cursor at `end`. */
export function compactJson(json: JsonCursor, start: number, end: number): string {
  const { bytes } = json;
  let text = "";
  let copied = start;
  for (json.at = start; json.at < end; ) {
    const at = json.at;
    let replacement: string | undefined;
    if (bytes[at] !== QUOTE) replacement = isSpace(bytes[json.at++]) ? "" : undefined;
    else if (json.skipValue() === ESCAPED_STRING)
      replacement = JSON.stringify(json.stringAt(at, json.at, ESCAPED_STRING));
    if (replacement === undefined) continue;
    if (at > copied) text += bytes.toString("utf8", copied, at);
    text += replacement;
    copied = json.at;
  }
  return text + bytes.toString("utf8", copied, end);
}
