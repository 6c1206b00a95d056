import type { Table } from "apache-arrow";
import type { DataType, Schema } from "../catalogue/types.js";
import { schemaFromProto } from "../connect/data-types.js";
import { GbxError } from "../errors.js";
import type { Compiler } from "../plan/compiler.js";
import { call, type Expression, literal } from "../plan/expressions.js";
import type { Relation } from "../plan/relations.js";
import { rowsOf } from "../values/rows.js";
import type { Row } from "../values/typing.js";
import {
  aliased,
  type ColumnOf,
  type Columns,
  columnNode,
  columnsOf,
  node,
  type SchemaOf,
  type TypeOf,
} from "./column.js";
import { GeneratorCall } from "./gbx.js";
import { MergeIntoWriter } from "./io/merge-writer.js";
import { DataFrameWriterV2 } from "./io/table-writer.js";
import { DataFrameWriter } from "./io/writer.js";
import { DataStreamWriter } from "./streaming/stream-writer.js";
import { type LayerOptions, type TileLayer, tileLayer } from "./tile-layer.js";
import type { BooleanType, ColumnName, Extended, LooseSchema } from "./typing.js";

/** A value, or a function that makes it from the frame's columns. */
type From<S extends Schema, V> = V | ((c: Columns<S>) => V);
type NamedColumns = Readonly<Record<string, ColumnOf>>;
type Key<S extends Schema> = ColumnName<S> | ColumnOf;

const made = <S extends Schema, V>(from: From<S, V>): V =>
  typeof from === "function" ? (from as (c: Columns<S>) => V)(columnsOf()) : from;

/** Names, columns, lists of them and objects of columns, as one list of expressions. */
function expressions<S extends Schema>(
  args: readonly From<S, Key<S> | readonly Key<S>[] | NamedColumns>[],
): Expression[] {
  return args
    .flatMap((arg) => made(arg))
    .flatMap((arg) => (isNamedColumns(arg) ? aliased(arg) : [columnNode(arg as Key<S>)]));
}

const isNamedColumns = (value: unknown): value is NamedColumns =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;

/** A table of rows with the columns `S`. It is a plan, which runs when an action such as `collect` asks for it. */
export class DataFrame<S extends Schema = LooseSchema> {
  readonly #compiler: Compiler;
  readonly #relation: Relation;

  constructor(compiler: Compiler, relation: Relation) {
    this.#compiler = compiler;
    this.#relation = relation;
  }

  select<K extends ColumnName<S>>(...names: readonly K[]): DataFrame<"*" extends K ? LooseSchema : Pick<S, K>>;
  select<C extends NamedColumns>(columns: From<S, C>): DataFrame<SchemaOf<C>>;
  select(...columns: readonly From<S, Key<S> | "*" | readonly Key<S>[]>[]): DataFrame;
  select(...args: readonly From<S, Key<S> | readonly Key<S>[] | NamedColumns>[]): DataFrame<Schema> {
    return this.#next({ kind: "project", input: this.#relation, columns: expressions(args) });
  }

  /** Columns from expressions in SQL. */
  selectExpr(...texts: readonly string[]): DataFrame {
    return this.#next({
      kind: "project",
      input: this.#relation,
      columns: texts.map((text) => ({ kind: "sql", text })),
    });
  }

  /** Adds a column, or replaces the one of that name. */
  withColumn<Name extends string, C extends ColumnOf>(
    name: Name,
    value: From<S, C>,
  ): DataFrame<Extended<S, Record<Name, TypeOf<C>>>> {
    return this.#next({ kind: "withColumn", input: this.#relation, name, value: columnNode(made(value)) });
  }

  drop<K extends ColumnName<S>>(...names: readonly K[]): DataFrame<Omit<S, K>> {
    return this.#next({ kind: "drop", input: this.#relation, names });
  }

  /** Keeps the rows for which a condition, which may be SQL, is true. */
  filter(condition: From<S, ColumnOf<BooleanType>> | string): DataFrame<S> {
    const test: Expression =
      typeof condition === "string" ? { kind: "sql", text: condition } : columnNode(made(condition));
    return this.#next({ kind: "filter", input: this.#relation, condition: test });
  }

  where(condition: From<S, ColumnOf<BooleanType>> | string): DataFrame<S> {
    return this.filter(condition);
  }

  /** Joins each row to the rows that a generator makes of it. Their columns replace any of the same names. */
  lateral<Made extends Schema>(generator: From<S, GeneratorCall<Made>>): DataFrame<Extended<S, Made>> {
    const generated = made(generator);
    if (!(generated instanceof GeneratorCall))
      throw new GbxError("lateral() takes a generator, such as gbx.st_asmvt_pyramid().");
    return this.#next({ kind: "lateral", input: this.#relation, generator: generated[node] });
  }

  groupBy<K extends ColumnName<S> = never>(...names: readonly K[]): GroupedData<S, Pick<S, K>>;
  groupBy<C extends NamedColumns>(keys: From<S, C>): GroupedData<S, SchemaOf<C>>;
  groupBy(...keys: readonly From<S, Key<S> | readonly Key<S>[]>[]): GroupedData<S, LooseSchema>;
  groupBy(...args: readonly From<S, Key<S> | readonly Key<S>[] | NamedColumns>[]): GroupedData<S, Schema> {
    return new GroupedData((results) => this.#aggregate(expressions(args), results));
  }

  /** Aggregates all the rows into one. */
  agg<C extends NamedColumns>(results: From<S, C>): DataFrame<SchemaOf<C>>;
  agg(...results: readonly ColumnOf[]): DataFrame;
  agg(...args: readonly From<S, ColumnOf | NamedColumns>[]): DataFrame<Schema> {
    return this.#aggregate([], expressions(args));
  }

  orderBy(...keys: readonly From<S, Key<S> | readonly Key<S>[]>[]): DataFrame<S> {
    return this.#next({ kind: "sort", input: this.#relation, order: expressions(keys), global: true });
  }

  limit(count: number): DataFrame<S> {
    return this.#next({ kind: "limit", input: this.#relation, count: checkCount("limit", count, 0) });
  }

  /** Shuffles the rows into so many partitions: by the hash of some keys, or with none, evenly. */
  repartition(partitions: number, ...keys: readonly From<S, Key<S> | readonly Key<S>[]>[]): DataFrame<S> {
    checkCount("repartition", partitions, 1);
    return this.#next({ kind: "repartition", input: this.#relation, by: expressions(keys), partitions });
  }

  /** Picks columns and types them. A missing column or a value that does not fit is an error. */
  as<Declared extends Schema>(schema: Declared): DataFrame<Declared> {
    return this.#next({ kind: "conform", input: this.#relation, schema });
  }

  /** This frame as one layer among those given to `Session.writeVectorTiles`. */
  toLayer(options: LayerOptions<S> = {}): TileLayer {
    return tileLayer(this.#compiler, this.#relation, options);
  }

  get write(): DataFrameWriter<S> {
    return new DataFrameWriter(this.#compiler, this.#relation);
  }

  get writeStream(): DataStreamWriter<S> {
    return new DataStreamWriter(this.#compiler, this.#relation);
  }

  writeTo(table: string): DataFrameWriterV2<S> {
    return new DataFrameWriterV2(this.#compiler, this.#relation, table);
  }

  /** Merges these rows into a table, matching them to its rows by a condition, which may be SQL. */
  mergeInto(table: string, condition: ColumnOf<BooleanType> | string): MergeIntoWriter<S> {
    const test: Expression = typeof condition === "string" ? { kind: "sql", text: condition } : columnNode(condition);
    return new MergeIntoWriter(this.#compiler, this.#relation, table, test);
  }

  /** The columns and their types, as the server finds them. */
  async schema(): Promise<Readonly<Record<string, DataType>>> {
    return schemaFromProto(await this.#compiler.columns(this.#relation));
  }

  /** All the rows, as plain objects. */
  async collect(): Promise<Row<S>[]> {
    return rowsOf(await this.toArrow()) as Row<S>[];
  }

  /** All the rows, exactly as Spark sent them. */
  toArrow(): Promise<Table> {
    return this.#compiler.table(this.#relation);
  }

  async count(): Promise<number> {
    const table = await this.#aggregate([], [call("count", literal(1))]).toArrow();
    return Number(table.getChildAt(0)?.get(0));
  }

  /** Prints the first rows as a table. `truncate` is the most characters in a cell, or false for no limit. */
  async show(rows = 20, truncate: number | boolean = true): Promise<void> {
    const width = truncate === true ? 20 : Number(truncate);
    const input = await this.#compiler.compile(this.#relation);
    const table = await this.#compiler.connection.table({
      showString: { input, numRows: checkCount("show", rows, 0), truncate: width },
    });
    console.log(String(table.getChildAt(0)?.get(0)).trimEnd());
  }

  /** Gives the frame a name in this session's SQL. */
  createOrReplaceTempView(name: string): Promise<void> {
    return this.#compiler.createView(name, this.#relation);
  }

  #aggregate(groups: readonly Expression[], results: readonly Expression[]): DataFrame<Schema> {
    return this.#next({ kind: "aggregate", input: this.#relation, groups, results });
  }

  #next<Next extends Schema>(relation: Relation): DataFrame<Next> {
    return new DataFrame(this.#compiler, relation);
  }
}

function checkCount(method: string, count: number, min: number): number {
  if (count === (count | 0) && count >= min) return count;
  throw new GbxError(`${method}() takes a whole number from ${min} to ${2 ** 31 - 1}, not ${count}.`);
}

/** A frame's rows in groups, whose keys are the columns `Keys`. */
export class GroupedData<S extends Schema, Keys extends Schema> {
  readonly #aggregate: (results: readonly Expression[]) => DataFrame<Schema>;

  constructor(aggregate: (results: readonly Expression[]) => DataFrame<Schema>) {
    this.#aggregate = aggregate;
  }

  /** One row for each group: its keys, then the results. */
  agg<C extends NamedColumns>(results: From<S, C>): DataFrame<Extended<Keys, SchemaOf<C>>>;
  agg(...results: readonly ColumnOf[]): DataFrame;
  agg(...args: readonly From<S, ColumnOf | NamedColumns>[]): DataFrame<Schema> {
    return this.#aggregate(expressions(args));
  }
}
