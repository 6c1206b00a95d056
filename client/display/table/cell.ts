/** A value in a few words, for a table's cell or a map's popup. */

import type { DataType } from "../../catalogue/types.js";
import { isSparkGeometry } from "../../jobs/geometry-column.js";
import { call, column, type Expression, literal, namedStruct } from "../../plan/expressions.js";
import { textOf } from "../result-text.js";
import { type BytesStart, bytesCell } from "./bytes-cell.js";

export interface Cell {
  /** Null for NULL. */
  readonly text: string | null;
  /** The data URL of a picture. */
  readonly thumbnail?: string;
}

const MOST_CHARACTERS = 100;

export const isNumeric = ({ kind }: DataType): boolean => /^((tiny|small|big)?int|float|double|decimal)$/.test(kind);

/** As much of a column as its cells need, which of bytes is `mostBytes`. */
export function excerpt(name: string, type: DataType, mostBytes: number): Expression {
  const value = column(name);
  const start = (of: Expression, length: number): Expression => call("substring", of, literal(1), literal(length));
  const bytes = (of: Expression): Expression =>
    namedStruct([
      ["start", start(of, mostBytes)],
      ["length", call("octet_length", of)],
    ]);
  if (isSparkGeometry(type)) return bytes(call("st_asbinary", value));
  if (type.kind === "binary") return bytes(value);
  if (type.kind === "array") return call("slice", value, literal(1), literal(MOST_CHARACTERS));
  return type.kind === "string" ? start(value, MOST_CHARACTERS + 1) : value;
}

/** `value` is that of the column's `excerpt`. */
export function cellOf(value: unknown, type: DataType): Cell {
  if (value === null) return { text: null };
  if (type.kind === "binary" || isSparkGeometry(type)) return bytesCell(value as BytesStart);
  // A FLOAT's further digits are those of the double that it was widened to.
  const text = textOf(type.kind === "float" ? Number((value as number).toPrecision(7)) : value);
  const characters = [...text.slice(0, 2 * MOST_CHARACTERS + 2)];
  return { text: characters.length > MOST_CHARACTERS ? `${characters.slice(0, MOST_CHARACTERS).join("")}…` : text };
}
