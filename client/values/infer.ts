/** Finds the types of objects from all their values. `InferredSchema` says the same at compile time. */

import { type DataType, type Schema, t, typeName } from "../catalogue/types.js";
import { GbxError } from "../errors.js";
import { ExactDecimal, MAX_PRECISION } from "./decimals.js";
import { fieldPath, isRecord, shown } from "./misfit.js";
import { CalendarInterval, DayTimeInterval, YearMonthInterval } from "./times.js";

const PRIMITIVES: Readonly<Record<string, DataType>> = {
  boolean: t.boolean,
  number: t.double,
  bigint: t.bigint,
  string: t.string,
};

const CLASSES = [
  [Uint8Array, t.binary],
  [Date, t.timestamp],
  [ExactDecimal, t.decimal(MAX_PRECISION, 18)],
  [YearMonthInterval, t.interval("year", "month")],
  [DayTimeInterval, t.interval("day", "second")],
  [CalendarInterval, t.calendar_interval],
] as const;

const MAX_DEPTH = 100;

export function inferSchema(rows: readonly unknown[]): Schema {
  if (rows.length === 0) throw new GbxError("createDataFrame cannot find the columns of no rows. Pass a schema.");
  const wrong = rows.findIndex((row) => shapeOf(row) !== "struct");
  if (wrong >= 0) throw new GbxError(`rows[${wrong}] is ${shown(rows[wrong])}, but a row is an object of columns.`);
  return fieldsOf(rows as Record<string, unknown>[], "", 0);
}

function shapeOf(value: unknown): DataType | "array" | "map" | "struct" | undefined {
  if (typeof value !== "object") return PRIMITIVES[typeof value];
  if (Array.isArray(value)) return "array";
  if (value instanceof Map) return "map";
  for (const [kind, type] of CLASSES) if (value instanceof kind) return type;
  return isRecord(value) ? "struct" : undefined;
}

function fieldsOf(records: readonly Record<string, unknown>[], path: string, depth: number): Schema {
  const columns = new Map<string, unknown[]>();
  for (const record of records) {
    for (const name of Object.keys(record)) {
      const column = columns.get(name);
      if (column) column.push(record[name]);
      else columns.set(name, [record[name]]);
    }
  }
  return Object.fromEntries(
    [...columns].map(([name, values]) => [name, typeOf(values, fieldPath(path, name), depth + 1)]),
  );
}

function typeOf(values: readonly unknown[], path: string, depth: number): DataType {
  if (depth > MAX_DEPTH) throw new GbxError(`Column "${path.split(".")[0]}" contains itself, or is nested too deeply.`);
  const present = values.filter((value) => value !== null && value !== undefined);
  if (present.length === 0) return { kind: "void" };
  const shape = shapeOf(present[0]);
  if (shape === undefined)
    throw new GbxError(`Column "${path}" holds ${shown(present[0])}, which Spark has no type for.`);
  const other = present.find((value) => shapeOf(value) !== shape);
  if (other !== undefined) {
    const name = typeof shape === "string" ? shape.toUpperCase() : typeName(shape);
    throw new GbxError(
      `Column "${path}" holds both ${shown(present[0])} and ${shown(other)}, which is no ${name}. Pass a schema, with t.variant for mixed values.`,
    );
  }
  if (shape === "struct") return t.struct(fieldsOf(present as Record<string, unknown>[], path, depth));
  if (shape === "array") return t.array(typeOf(present.flat(), `${path}[]`, depth + 1));
  if (shape !== "map") return shape;
  const maps = present as Map<unknown, unknown>[];
  return t.map(
    typeOf(
      maps.flatMap((map) => [...map.keys()]),
      `${path}.keys()`,
      depth + 1,
    ),
    typeOf(
      maps.flatMap((map) => [...map.values()]),
      `${path}.values()`,
      depth + 1,
    ),
  );
}
