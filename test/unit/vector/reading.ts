/** Runs the four steps of a read as separate processes would, and turns the builders into plain rows. */

import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll } from "vitest";
import { type DataType, typeName } from "../../../client/catalogue/types.js";
import {
  BooleanBuilder,
  BytesBuilder,
  type ColumnBuilder,
  type Int32Builder,
  ListBuilder,
} from "../../../udf-runtime/columns/builders.js";
import { InputError } from "../../../udf-runtime/input-error.js";
import type { Findings, ReadPlan } from "../../../udf-runtime/vector/read-plan.js";
import {
  inspect,
  listProbes,
  planRead,
  readSplit,
  type VectorFormat,
  type VectorOptions,
} from "../../../udf-runtime/vector/vector-source.js";

export type Row = Record<string, unknown>;

export interface Settings extends Partial<VectorOptions> {
  /** In place of the size that the reader would choose. */
  splitBytes?: number;
  columns?: readonly string[];
}

export interface Table {
  plan: ReadPlan;
  /** The attributes, such as "lanes INT". */
  schema: string[];
  rows: Row[];
  batchSizes: number[];
  column(name: string): unknown[];
}

/** Geometry comes as WKT unless `asWKB` is set. */
export function optionsFor({ splitBytes: _, columns: __, ...options }: Settings): VectorOptions {
  return { asWKB: false, chunkSize: 10_000, ...options };
}

function throughJson<T>(value: T): T {
  return JSON.parse(JSON.stringify(value)) as T;
}

export async function plan(format: VectorFormat, paths: string | string[], settings: Settings = {}): Promise<ReadPlan> {
  const options = optionsFor(settings);
  const findings: Findings[] = [];
  for (const probe of await listProbes(format, [paths].flat(), options)) {
    findings.push(
      await inspect(throughJson({ ...probe, splitBytes: settings.splitBytes ?? probe.splitBytes }), options),
    );
  }
  return throughJson(planRead(throughJson(findings), options));
}

export async function readPlanned(plan: ReadPlan, settings: Settings = {}): Promise<Table> {
  const fields = settings.columns?.flatMap((name) => plan.fields.filter((field) => field.name === name)) ?? plan.fields;
  const rows: Row[] = [];
  const batchSizes: number[] = [];
  for (const split of plan.splits) {
    for await (const batch of readSplit(split, fields, optionsFor(settings))) {
      if (batch.some((column) => column.length !== batch[0].length)) throw new Error("Columns differ in length.");
      batchSizes.push(batch[0].length);
      for (let row = 0; row < batch[0].length; row++) {
        rows.push(Object.fromEntries(fields.map(({ name, type }, i) => [name, valueAt(batch[i], type, row)])));
      }
    }
  }
  const schema = plan.fields.slice(0, -3).map(({ name, type }) => `${name} ${typeName(type)}`);
  return { plan, schema, rows, batchSizes, column: (name) => rows.map((row) => row[name]) };
}

export async function read(format: VectorFormat, paths: string | string[], settings: Settings = {}): Promise<Table> {
  return readPlanned(await plan(format, paths, settings), settings);
}

/** The message of the InputError that `work` fails with, or else its result. Any other error is thrown. */
export async function outcome<T>(work: Promise<T>): Promise<T | string> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** The message of the InputError that `work` must fail with. */
export async function refusal(work: Promise<object>): Promise<string> {
  const result = await outcome(work);
  if (typeof result !== "string") throw new Error("The input was accepted.");
  return result;
}

const strictUtf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** Binary comes as hex, dates as ISO text and timestamps as microseconds. */
function valueAt(column: ColumnBuilder, type: DataType, row: number): unknown {
  if (!(column.validity[row >> 3] & (1 << (row & 7)))) return null;
  if (column instanceof BooleanBuilder) return (column.values[row >> 3] & (1 << (row & 7))) !== 0;
  if (column instanceof BytesBuilder) {
    const bytes = column.data.bytes.subarray(column.offsets[row], column.offsets[row + 1]);
    return type.kind === "binary" ? bytes.toString("hex") : strictUtf8.decode(bytes);
  }
  if (column instanceof ListBuilder && type.kind === "array") {
    const length = column.offsets[row + 1] - column.offsets[row];
    return Array.from({ length }, (_, i) => valueAt(column.elements, type.element, column.offsets[row] + i));
  }
  const value = (column as Int32Builder).values[row];
  return type.kind === "date" ? new Date(value * 86_400_000).toISOString().slice(0, 10) : value;
}

/** A folder that lasts for one test file. */
export function scratch() {
  const root = mkdtempSync(join(tmpdir(), "gbx-vector-"));
  afterAll(() => rmSync(root, { recursive: true }));
  const path = (name: string) => join(root, name);
  const write = (name: string, content: string | Uint8Array) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    // Overwriting in place makes some file systems wait for the disk.
    rmSync(path(name), { force: true });
    writeFileSync(path(name), content);
    return path(name);
  };
  return { path, write };
}
