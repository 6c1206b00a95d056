import { type Data, makeVector, Vector } from "apache-arrow";
import { type DataType, t } from "../../client/catalogue/types.js";
import { GbxError } from "../../client/errors.js";
import type { UdfRequest } from "../../client/udf/definition.js";
import { dataOf } from "../../client/values/build.js";
import { readerOf } from "../../client/values/rows.js";
import { checkHeldBytes } from "../functions/caller.js";
import { InputError } from "../input-error.js";
import { type Body, load } from "./load.js";
import { withRasters } from "./rasters.js";

/** How many rows of a table function go out together at most, and about how many bytes. */
const STREAMED_ROWS = 2048;
const STREAMED_BYTES = 4 << 20;

const isPromise = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown>)?.then === "function";

/** Runs a user's function over Arrow columns. It sees the same values as `collect` gives. */
export class UdfRunner {
  private readonly body: Body;
  private readonly values: unknown;

  constructor(private readonly request: UdfRequest) {
    const { body, values } = load(request);
    this.body = withRasters(body, request);
    this.values = values;
  }

  /** One result for each row: of a scalar, or of the twin of an aggregate or a table function. */
  async scalar(columns: readonly Data[], length: number): Promise<Data> {
    const { form, returns, argumentCount } = this.request;
    if (form === "batch") return this.batch(columns.slice(0, argumentCount), length);
    if (form === "aggregate") {
      const read = readerOf(columns[0]);
      const names = Array.from({ length: argumentCount }, (_, index) => `_${index + 1}`);
      const groups = (rows: Record<string, unknown>[]): unknown[] => names.map((name) => rows.map((row) => row[name]));
      return this.built(
        returns,
        await this.each(length, (row) =>
          this.body(...groups((read(row) ?? []) as Record<string, unknown>[]), this.values),
        ),
      );
    }
    const call = this.caller(columns);
    if (form === "row") return this.built(returns, await this.each(length, call));
    return this.built(t.array(returns), await this.each(length, (row) => heldWhole(call(row))));
  }

  /** A table function's rows in pieces, each behind a column of the input rows that they came from. */
  async *lateral(columns: readonly Data[], length: number): AsyncGenerator<Data[]> {
    const call = this.caller(columns);
    let parents: number[] = [];
    let rows: unknown[] = [];
    let bytes = 0;
    const piece = (): Data[] => {
      const made = [dataOf(t.int, parents), ...this.built(t.notNull(this.request.returns), rows).children];
      [parents, rows, bytes] = [[], [], 0];
      return made;
    };
    for (let row = 0; row < length; row++) {
      for await (const made of await rowsOf(call(row))) {
        parents.push(row);
        rows.push(made);
        bytes += roughSize(made);
        if (rows.length >= STREAMED_ROWS || bytes >= STREAMED_BYTES) yield piece();
      }
    }
    if (rows.length > 0) yield piece();
  }

  private caller(columns: readonly Data[]): (row: number) => unknown {
    const readers = columns.slice(0, this.request.argumentCount).map((column) => readerOf(column));
    const { body, values } = this;
    const [only] = readers;
    return readers.length === 1
      ? (row) => body(only(row), values)
      : (row) => body(...readers.map((read) => read(row)), values);
  }

  /** Several loops take rows in turn, so that an async function has that many calls under way. A plain one needs only the first. */
  private async each(length: number, call: (row: number) => unknown): Promise<unknown[]> {
    const results: unknown[] = new Array(length);
    let next = 0;
    const loop = async (): Promise<void> => {
      try {
        while (next < length) {
          const row = next++;
          const result = call(row);
          results[row] = isPromise(result) ? await result : result;
        }
      } finally {
        next = length;
      }
    };
    await Promise.all(Array.from({ length: Math.min(length, this.request.concurrency) }, loop));
    return results;
  }

  private async batch(columns: readonly Data[], length: number): Promise<Data> {
    const result = (await this.body(...columns.map((column) => makeVector(column)), this.values)) as
      | ArrayLike<unknown>
      | Vector;
    if (result?.length !== length)
      throw new InputError(`it was given ${length} rows, but gave ${result?.length ?? "no array of"} results.`);
    // A module brings its own copy of Arrow, whose vectors are of another class.
    if (!("data" in result)) return this.built(this.request.returns, result);
    const values = new Vector(result.data).data.flatMap((data) => {
      const read = readerOf(data);
      return Array.from({ length: data.length }, (_, row) => read(row));
    });
    return this.built(this.request.returns, values);
  }

  private built(type: DataType, values: ArrayLike<unknown>): Data {
    try {
      return dataOf(type, values);
    } catch (error) {
      throw error instanceof GbxError
        ? new InputError(`its result does not fit the declared type: ${error.message}`)
        : error;
    }
  }
}

async function rowsOf(result: unknown): Promise<Iterable<unknown> | AsyncIterable<unknown>> {
  const rows = await result;
  if (typeof rows === "object" && rows !== null && (Symbol.iterator in rows || Symbol.asyncIterator in rows))
    return rows as Iterable<unknown>;
  throw new InputError("it must give its rows as an array, a generator or an async generator.");
}

async function heldWhole(result: unknown): Promise<unknown[]> {
  const rows: unknown[] = [];
  let bytes = 0;
  for await (const row of await rowsOf(result)) {
    rows.push(row);
    bytes += roughSize(row);
    checkHeldBytes(bytes);
  }
  return rows;
}

function roughSize(row: unknown): number {
  let bytes = 32;
  for (const value of Object.values(row ?? {})) bytes += 8 + (value?.length ?? 0);
  return bytes;
}
