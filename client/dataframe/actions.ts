import { type RecordBatch, Table } from "apache-arrow";
import { type DataType, orderedSchema, type Schema } from "../catalogue/types.js";
import { type ActionOptions, during } from "../connect/action.js";
import type * as proto from "../connect/generated/messages.js";
import { fieldsOf } from "../display/columns.js";
import type { Compiler } from "../plan/compiler.js";
import { call, literal } from "../plan/expressions.js";
import type { Relation } from "../plan/relations.js";
import { rowsOf } from "../values/rows.js";
import type { Row } from "../values/typing.js";
import { checkCount, chosen } from "./step-arguments.js";
import { levelFromProto, type StorageLevel } from "./storage.js";

const EXPLAIN_MODES = {
  simple: "EXPLAIN_MODE_SIMPLE",
  extended: "EXPLAIN_MODE_EXTENDED",
  codegen: "EXPLAIN_MODE_CODEGEN",
  cost: "EXPLAIN_MODE_COST",
  formatted: "EXPLAIN_MODE_FORMATTED",
} as const;

export type ExplainMode = keyof typeof EXPLAIN_MODES;

/** The half of a `DataFrame` that asks the server for something: its rows, facts about it, or a view of it. */
export abstract class FrameActions<S extends Schema> implements AsyncIterable<Row<S>> {
  readonly #compiler: Compiler;
  readonly #relation: Relation;

  /** @internal */
  constructor(compiler: Compiler, relation: Relation) {
    this.#compiler = compiler;
    this.#relation = relation;
  }

  /** All the rows, as plain objects. */
  collect(options?: ActionOptions): Promise<Row<S>[]> {
    return this.#rows(this.#relation, options);
  }

  /** All the rows, exactly as Spark sent them. */
  toArrow(options?: ActionOptions): Promise<Table> {
    return this.#table(this.#relation, options);
  }

  /** The rows as Arrow batches, fetched no faster than they are taken. Leaving the loop cancels the rest. */
  async *batches(options?: ActionOptions): AsyncGenerator<RecordBatch, void, undefined> {
    const relation = await during(options, () => this.#compiler.compile(this.#relation));
    yield* this.#compiler.connection.batches(relation, options);
  }

  /** The rows one by one, fetched no faster than they are taken. Leaving the loop cancels the rest. */
  async *rows(options?: ActionOptions): AsyncGenerator<Row<S>, void, undefined> {
    for await (const batch of this.batches(options)) {
      for (const row of rowsOf(new Table(batch))) {
        options?.signal?.throwIfAborted();
        yield row as Row<S>;
      }
    }
  }

  [Symbol.asyncIterator](): AsyncGenerator<Row<S>, void, undefined> {
    return this.rows();
  }

  /** The first row, if there is one. */
  async first(options?: ActionOptions): Promise<Row<S> | undefined> {
    return (await this.take(1, options))[0];
  }

  /** The same as `first`, or with a count, as `take`. */
  head(options?: ActionOptions): Promise<Row<S> | undefined>;
  head(count: number, options?: ActionOptions): Promise<Row<S>[]>;
  head(count?: number | ActionOptions, options?: ActionOptions): Promise<unknown> {
    return typeof count === "number" ? this.take(count, options) : this.first(count);
  }

  /** The first rows. */
  async take(count: number, options?: ActionOptions): Promise<Row<S>[]> {
    return this.#rows({ kind: "limit", input: this.#relation, count: checkCount("take", count, 0) }, options);
  }

  /** The last rows. */
  async tail(count: number, options?: ActionOptions): Promise<Row<S>[]> {
    return this.#rows({ kind: "tail", input: this.#relation, count: checkCount("tail", count, 0) }, options);
  }

  async count(options?: ActionOptions): Promise<number> {
    const results = [call("count", literal(1))];
    const table = await this.#table({ kind: "aggregate", input: this.#relation, groups: [], results }, options);
    return Number(table.getChildAt(0)?.get(0));
  }

  async isEmpty(options?: ActionOptions): Promise<boolean> {
    const input: Relation = { kind: "project", input: this.#relation, columns: [literal(1)] };
    return (await this.#table({ kind: "limit", input, count: 1 }, options)).numRows === 0;
  }

  /** The columns and their types, as the server finds them. */
  async schema(options?: ActionOptions): Promise<Readonly<Record<string, DataType>>> {
    const fields = await during(options, () => fieldsOf(this.#compiler, this.#relation));
    return orderedSchema(fields.map(({ name, type }) => [name, type]));
  }

  /** The columns' names, in order. */
  async columns(options?: ActionOptions): Promise<string[]> {
    return (await during(options, () => this.#compiler.columns(this.#relation))).map(({ name = "" }) => name);
  }

  /** Prints the schema as a tree, down to `level` if it is given. */
  async printSchema(options?: ActionOptions & { readonly level?: number }): Promise<void> {
    const level = options?.level;
    const { treeString } = await this.#analyze((root) => ({ treeString: { plan: { root }, level } }), options);
    console.log(treeString?.treeString?.trimEnd());
  }

  /** Spark's plan for the frame, as text. */
  async explain(mode: ExplainMode = "simple", options?: ActionOptions): Promise<string> {
    const explainMode = chosen("explain mode", mode, EXPLAIN_MODES);
    const { explain } = await this.#analyze((root) => ({ explain: { plan: { root }, explainMode } }), options);
    return explain?.explainString ?? "";
  }

  /** The files that Spark's own readers read for this frame. */
  async inputFiles(options?: ActionOptions): Promise<string[]> {
    const { inputFiles } = await this.#analyze((root) => ({ inputFiles: { plan: { root } } }), options);
    return [...(inputFiles?.files ?? [])];
  }

  async isStreaming(options?: ActionOptions): Promise<boolean> {
    const { isStreaming } = await this.#analyze((root) => ({ isStreaming: { plan: { root } } }), options);
    return isStreaming?.isStreaming ?? false;
  }

  /** Where the frame is cached: `NONE` if it is not, and `OTHER` for a level that Spark has no name for. */
  async storageLevel(options?: ActionOptions): Promise<StorageLevel | "OTHER"> {
    const { getStorageLevel } = await this.#analyze((relation) => ({ getStorageLevel: { relation } }), options);
    return levelFromProto(getStorageLevel?.storageLevel);
  }

  /** Gives the frame a name in this session's SQL, and fails if the name is taken. */
  createTempView(name: string, options?: ActionOptions): Promise<void> {
    return this.#view(name, { replace: false }, options);
  }

  /** Gives the frame a name in this session's SQL. */
  createOrReplaceTempView(name: string, options?: ActionOptions): Promise<void> {
    return this.#view(name, {}, options);
  }

  /** Names the frame `global_temp.<name>` for all the server's sessions, and fails if the name is taken. */
  createGlobalTempView(name: string, options?: ActionOptions): Promise<void> {
    return this.#view(name, { replace: false, isGlobal: true }, options);
  }

  /** Names the frame `global_temp.<name>` for all the server's sessions. */
  createOrReplaceGlobalTempView(name: string, options?: ActionOptions): Promise<void> {
    return this.#view(name, { isGlobal: true }, options);
  }

  #view(name: string, how: { replace?: boolean; isGlobal?: boolean }, options?: ActionOptions): Promise<void> {
    return during(options, () => this.#compiler.createView(name, this.#relation, how));
  }

  #table(relation: Relation, options?: ActionOptions): Promise<Table> {
    return during(options, () => this.#compiler.table(relation));
  }

  async #rows(relation: Relation, options?: ActionOptions): Promise<Row<S>[]> {
    return rowsOf(await this.#table(relation, options)) as Row<S>[];
  }

  #analyze(
    request: (relation: proto.Relation) => proto.AnalyzePlanRequest,
    options?: ActionOptions,
  ): Promise<proto.AnalyzePlanResponse> {
    const compiler = this.#compiler;
    return during(options, async () => compiler.connection.analyze(request(await compiler.compile(this.#relation))));
  }
}
