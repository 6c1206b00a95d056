import type { OtherType, Schema } from "../catalogue/types.js";
import { type ActionOptions, during } from "../connect/action.js";
import { GbxError } from "../errors.js";
import type { Compiler } from "../plan/compiler.js";
import { column } from "../plan/expressions.js";
import type { Grouping, Relation } from "../plan/relations.js";
import { type ColumnOf, type Columns, columnNode, node, type SchemaOf, type TypeOf, valueNode } from "./column.js";
import { FrameDisplay } from "./display.js";
import { GeneratorCall } from "./gbx.js";
import { type Aggregates, GroupedData } from "./grouped-data.js";
import { MergeIntoWriter } from "./io/merge-writer.js";
import { DataFrameWriterV2 } from "./io/table-writer.js";
import { DataFrameWriter } from "./io/writer.js";
import {
  type JoinCondition,
  type Joined,
  type JoinSelection,
  type JoinType,
  join,
  type LateralJoinType,
  lateralJoin,
  type SharedNameOrCondition,
} from "./joins.js";
import { DataFrameNaFunctions } from "./na-functions.js";
import { randomSplit, type SampleOptions, sample } from "./sampling.js";
import {
  type CheckedCondition,
  type ColumnOrName,
  type ColumnsOrNames,
  conditionNode,
  expressions,
  type From,
  made,
  type NamedColumns,
  type Selected,
  someKeys,
} from "./selection.js";
import { shuffle } from "./shuffle.js";
import { DataFrameStatFunctions } from "./stat-functions.js";
import { checkCount } from "./step-arguments.js";
import { checkpoint, levelToProto, type StorageLevel } from "./storage.js";
import { DataStreamWriter } from "./streaming/stream-writer.js";
import { type LayerOptions, type TileLayer, tileLayer } from "./tile-layer.js";
import type {
  BooleanType,
  Compared,
  Extended,
  Flat,
  LooseSchema,
  NameOfType,
  NoColumn,
  Renamed,
  Summarised,
  Summary,
  TemporalType,
  United,
  UnitedByName,
  Unpivoted,
  Unshared,
  WithNulls,
  Without,
} from "./typing.js";

// These make a compile error list the frame's names. The compiler would show an imported alias by its own name.
type Spelled<T> = T;
type ColumnName<S> = Spelled<keyof S & string>;
type Key<S extends Schema> = Spelled<ColumnOrName<ColumnName<S>, S>>;
type Selection<S extends Schema> = Spelled<ColumnsOrNames<ColumnName<S> | "*", S>>;
type JoinOn<S extends Schema, R extends Schema> = Spelled<SharedNameOrCondition<ColumnName<S> & keyof R, S, R>>;

/** Makes a frame of the same session. Its caller vouches for the schema. */
export type FrameOf = <S extends Schema>(relation: Relation) => DataFrame<S>;

/** A table of rows with the columns `S`. It is a plan, which runs when an action such as `collect` asks for it. */
export class DataFrame<
  /** @ts-expect-error: a frame with more columns can stand for one with fewer, which the compiler cannot prove. */
  out S extends Schema = LooseSchema,
> extends FrameDisplay<S> {
  readonly #compiler: Compiler;
  readonly #input: Relation;
  readonly #next: FrameOf = (relation) => new DataFrame(this.#compiler, relation);

  /** @internal */
  constructor(compiler: Compiler, relation: Relation) {
    super(compiler, relation);
    this.#compiler = compiler;
    this.#input = relation;
  }

  select<Args extends readonly Selection<S>[]>(...columns: Args): DataFrame<Selected<S, Args>> {
    return this.#next({ kind: "project", input: this.#input, columns: expressions<S>(columns) });
  }

  /** Columns from expressions in SQL. */
  selectExpr(...texts: readonly string[]): DataFrame {
    return this.#next({ kind: "project", input: this.#input, columns: texts.map((text) => ({ kind: "sql", text })) });
  }

  /** Adds a column, or replaces the one of that name. */
  withColumn<Name extends string, C extends ColumnOf>(
    name: Name,
    value: From<S, C>,
  ): DataFrame<Extended<S, Record<Name, TypeOf<C>>>> {
    return this.#next({ kind: "withColumn", input: this.#input, name, value: columnNode(made(value)) });
  }

  /** Adds or replaces several columns, each made from the columns as they were. */
  withColumns<C extends NamedColumns>(values: From<S, C>): DataFrame<Extended<S, SchemaOf<C>>> {
    const columns = Object.entries(made(values)).map(([name, value]) => [name, columnNode(value)] as const);
    return this.#next({ kind: "withColumns", input: this.#input, columns });
  }

  withColumnRenamed<Old extends ColumnName<S>, To extends string>(
    from: Old,
    to: To,
  ): DataFrame<Renamed<S, Record<Old, To>>> {
    return this.#next({ kind: "rename", input: this.#input, names: [[from, to]] });
  }

  /** Renames columns all at once, from each key to its value, so two can swap. */
  withColumnsRenamed<const Names extends { readonly [K in keyof Names]: K extends keyof S ? string : NoColumn<K> }>(
    names: Names,
  ): DataFrame<Renamed<S, Names>> {
    return this.#next({ kind: "rename", input: this.#input, names: Object.entries(names as Record<string, string>) });
  }

  /** Renames all the columns by position. Types know no positions, so `as` must type them again. */
  toDF<Name extends string>(...names: readonly Name[]): DataFrame<Flat<Record<Name, OtherType>>> {
    return this.#next({ kind: "toDF", input: this.#input, names });
  }

  drop<K extends ColumnName<S> = never>(
    ...names: readonly K[]
  ): DataFrame<string extends K ? LooseSchema : Flat<Without<S, K>>> {
    return this.#next(names.length > 0 ? { kind: "drop", input: this.#input, names } : this.#input);
  }

  /** Picks columns and types them. A missing column or a value that does not fit is an error. */
  as<Declared extends Schema>(schema: Declared): DataFrame<Declared> {
    return this.#next({ kind: "conform", input: this.#input, schema });
  }

  /** Names the frame, so that `F.col("name.column")` finds its columns after a join. */
  alias(name: string): DataFrame<S> {
    return this.#next({ kind: "alias", input: this.#input, name });
  }

  /** Calls a function with this frame, so that a step of your own can stand in a chain. */
  transform<Args extends readonly unknown[], R>(step: (frame: DataFrame<S>, ...args: Args) => R, ...args: Args): R {
    return step(this, ...args);
  }

  /** Keeps the rows for which a condition, which may be SQL, is true. */
  filter<C extends ColumnOf | string = never>(condition: CheckedCondition<S, C>): DataFrame<S> {
    return this.#next({ kind: "filter", input: this.#input, condition: conditionNode<S>(condition) });
  }

  where<C extends ColumnOf | string = never>(condition: CheckedCondition<S, C>): DataFrame<S> {
    return this.filter<C>(condition);
  }

  /**
   * Joins on the columns of some names, which then appear once, or on a condition. `select` picks the result's columns
   * from the two sides, which is how to use a name that both have.
   */
  join<R extends Schema, On extends JoinOn<S, R>, How extends JoinType = "inner", C extends NamedColumns = never>(
    other: DataFrame<R>,
    on: On,
    how?: How,
    select?: JoinSelection<S, R, How, C>,
  ): DataFrame<Joined<S, R, On, How, C>> {
    if (on === undefined) throw new GbxError("join() needs column names or a condition. crossJoin() pairs all rows.");
    return this.#next(join<S, R>(this.#input, this.#planOf("join", other), { on, how, select }));
  }

  /** Every row of this frame beside every row of the other. */
  crossJoin<R extends Schema, C extends NamedColumns = never>(
    other: DataFrame<R>,
    select?: JoinSelection<S, R, "cross", C>,
  ): DataFrame<Joined<S, R, never, "cross", C>> {
    return this.#next(join(this.#input, this.#planOf("crossJoin", other), { how: "cross", select }));
  }

  /** Joins each row to the rows of a frame that is made from that row's columns. */
  lateralJoin<R extends Schema, How extends LateralJoinType = "inner", C extends NamedColumns = never>(
    other: From<S, DataFrame<R>>,
    on?: JoinCondition<S, R>,
    how?: How,
    select?: JoinSelection<S, R, How, C>,
  ): DataFrame<Joined<S, R, never, How, C>> {
    const right = (outer: Columns<S>) =>
      this.#planOf("lateralJoin", typeof other === "function" ? other(outer) : other);
    return this.#next(lateralJoin<S, R>(this.#input, right, { on, how, select }));
  }

  /** Joins each row to the rows that a generator makes of it. Their columns replace any of the same names. */
  lateral<Made extends Schema>(generator: From<S, GeneratorCall<Made>>): DataFrame<Extended<S, Made>> {
    const generated = made(generator);
    if (!(generated instanceof GeneratorCall))
      throw new GbxError("lateral() takes a generator, such as gbx.st_asmvt_pyramid().");
    return this.#next({ kind: "lateral", input: this.#input, generator: generated[node] });
  }

  /** The rows of both frames, repeats and all. Columns are matched by position. */
  union<R extends Schema>(other: DataFrame<R>): DataFrame<United<S, R>> {
    return this.#setOperation("union", other, true);
  }

  unionAll<R extends Schema>(other: DataFrame<R>): DataFrame<United<S, R>> {
    return this.union(other);
  }

  /** The rows of both frames, with columns matched by name. `allowMissingColumns` fills those of one side with NULL. */
  unionByName<R extends Schema, Missing extends boolean = false>(
    other: [Missing extends true ? never : Unshared<S, R>] extends [never]
      ? DataFrame<R>
      : `Only one frame has the column '${Unshared<S, R>}'. Drop it, or pass allowMissingColumns.`,
    options: { readonly allowMissingColumns?: Missing } = {},
  ): DataFrame<UnitedByName<S, R>> {
    const sides = { left: this.#input, right: this.#planOf("unionByName", other) };
    const { allowMissingColumns } = options;
    return this.#next({
      kind: "setOperation",
      ...sides,
      operation: "union",
      all: true,
      byName: true,
      allowMissingColumns,
    });
  }

  /** The distinct rows that both frames have. */
  intersect<R extends Schema>(other: DataFrame<R>): DataFrame<Compared<S, R>> {
    return this.#setOperation("intersect", other, false);
  }

  /** The rows that both frames have, as often as both have them. */
  intersectAll<R extends Schema>(other: DataFrame<R>): DataFrame<Compared<S, R>> {
    return this.#setOperation("intersect", other, true);
  }

  /** The distinct rows that the other frame lacks. */
  except<R extends Schema>(other: DataFrame<R>): DataFrame<Compared<S, R>> {
    return this.#setOperation("except", other, false);
  }

  /** The rows that are left when each of the other frame's takes away one equal to it. */
  exceptAll<R extends Schema>(other: DataFrame<R>): DataFrame<Compared<S, R>> {
    return this.#setOperation("except", other, true);
  }

  groupBy<Keys extends readonly Selection<S>[]>(...keys: Keys): GroupedData<S, Selected<S, Keys>> {
    return this.#grouped(keys);
  }

  /** Groups by all the keys, then by all but the last, and so on down to none. A key that is left out is NULL. */
  rollup<Keys extends readonly Selection<S>[]>(...keys: Keys): GroupedData<S, WithNulls<Selected<S, Keys>>> {
    return this.#grouped(keys, { kind: "rollup" });
  }

  /** Groups by every subset of the keys. A key that is left out is NULL. */
  cube<Keys extends readonly Selection<S>[]>(...keys: Keys): GroupedData<S, WithNulls<Selected<S, Keys>>> {
    return this.#grouped(keys, { kind: "cube" });
  }

  /** Groups by each of some subsets of the keys. A key that is left out is NULL. */
  groupingSets<Keys extends readonly Selection<S>[]>(
    sets: readonly Key<S>[],
    ...keys: Keys
  ): GroupedData<S, WithNulls<Selected<S, Keys>>> {
    return this.#grouped(keys, { kind: "sets", sets: sets.map((set) => expressions<S>([set])) });
  }

  /** Aggregates all the rows into one. */
  agg<Args extends readonly Aggregates<S>[]>(...results: Args): DataFrame<Selected<S, Args>> {
    return this.#next({ kind: "aggregate", input: this.#input, groups: [], results: expressions<S>(results) });
  }

  /** Makes a row of each of the `values` columns, with its name and its value. `null` means all but the `ids`. */
  unpivot<
    Variable extends string,
    Value extends string,
    Ids extends ColumnName<S> = never,
    Values extends ColumnName<S> = Exclude<ColumnName<S>, Ids>,
  >(
    ids: readonly Ids[],
    values: readonly Values[] | null,
    variableName: Variable,
    valueName: Value,
  ): DataFrame<Unpivoted<S, Ids, Values, Variable, Value>> {
    const columns = { ids: ids.map(column), values: values?.map(column) };
    return this.#next({ kind: "unpivot", input: this.#input, ...columns, variableName, valueName });
  }

  /** The same as `unpivot`. */
  get melt(): DataFrame<S>["unpivot"] {
    return this.unpivot;
  }

  /** Turns rows into columns, named by the values of `index`, which by default is the first column. */
  transpose(index?: ColumnName<S> | From<S, ColumnOf>): DataFrame {
    return this.#next({ kind: "transpose", input: this.#input, index: index ? expressions<S>([index]) : [] });
  }

  orderBy(...keys: readonly Key<S>[]): DataFrame<S> {
    return this.#next({ kind: "sort", input: this.#input, order: someKeys("orderBy", keys), global: true });
  }

  sort(...keys: readonly Key<S>[]): DataFrame<S> {
    return this.#next({ kind: "sort", input: this.#input, order: someKeys("sort", keys), global: true });
  }

  sortWithinPartitions(...keys: readonly Key<S>[]): DataFrame<S> {
    const order = someKeys("sortWithinPartitions", keys);
    return this.#next({ kind: "sort", input: this.#input, order, global: false });
  }

  limit(count: number): DataFrame<S> {
    return this.#next({ kind: "limit", input: this.#input, count: checkCount("limit", count, 0) });
  }

  /** Skips the first rows. */
  offset(count: number): DataFrame<S> {
    return this.#next({ kind: "offset", input: this.#input, count: checkCount("offset", count, 0) });
  }

  /** Keeps each row with a probability of `fraction`. */
  sample(fraction: number, options: SampleOptions = {}): DataFrame<S> {
    return this.#next(sample(this.#input, fraction, options));
  }

  /** Deals every row to one of several frames, with chances in proportion to the weights. */
  randomSplit(weights: readonly number[], seed?: number | bigint): DataFrame<S>[] {
    return randomSplit(this.#input, weights, seed).map((part) => this.#next(part));
  }

  distinct(): DataFrame<S> {
    return this.dropDuplicates();
  }

  /** Keeps any one row for each value of some columns, or with none, of them all. */
  dropDuplicates(...names: readonly (ColumnName<S> | readonly ColumnName<S>[])[]): DataFrame<S> {
    return this.#next({ kind: "deduplicate", input: this.#input, names: names.flat() as string[] });
  }

  /** `dropDuplicates` for a stream, which forgets a row once the watermark has passed it. */
  dropDuplicatesWithinWatermark(...names: readonly (ColumnName<S> | readonly ColumnName<S>[])[]): DataFrame<S> {
    const keys = names.flat() as string[];
    return this.#next({ kind: "deduplicate", input: this.#input, names: keys, withinWatermark: true });
  }

  /** Says how late a stream's rows may come, such as `"10 minutes"`, by the time in a column. */
  withWatermark(eventTime: NameOfType<S, TemporalType>, delay: string): DataFrame<S> {
    return this.#next({ kind: "watermark", input: this.#input, name: eventTime, delay });
  }

  get na(): DataFrameNaFunctions<S> {
    return new DataFrameNaFunctions(this.#next, this.#input);
  }

  get stat(): DataFrameStatFunctions<S> {
    return new DataFrameStatFunctions(this.#next, this.#input);
  }

  /** The count, mean, standard deviation, least and greatest of columns of numbers or text, all as text. */
  describe<K extends NameOfType<S, Summarised> = NameOfType<S, Summarised>>(...names: K[]): DataFrame<Summary<K>> {
    return this.#next({ kind: "describe", input: this.#input, names });
  }

  /** `describe` with quartiles, or with the statistics named, such as `"count"` and `"90%"`. */
  summary(...statistics: readonly string[]): DataFrame<Summary<NameOfType<S, Summarised>>> {
    return this.#next({ kind: "summary", input: this.#input, statistics });
  }

  /** Shuffles the rows by the hash of some keys, or with none, evenly. A number first says into how many partitions. */
  repartition(partitionsOrKey: number | Key<S>, ...keys: readonly Key<S>[]): DataFrame<S> {
    return this.#next(shuffle("repartition", this.#input, partitionsOrKey, keys));
  }

  /** Shuffles the rows into ranges of some keys. A number first says into how many partitions. */
  repartitionByRange(partitionsOrKey: number | Key<S>, ...keys: readonly Key<S>[]): DataFrame<S> {
    return this.#next(shuffle("repartitionByRange", this.#input, partitionsOrKey, keys));
  }

  /** Merges partitions until there are at most so many, without a shuffle. */
  coalesce(partitions: number): DataFrame<S> {
    return this.#next({ kind: "coalesce", input: this.#input, partitions: checkCount("coalesce", partitions, 1) });
  }

  /** Advises the planner, as `hint("broadcast")` does on a side of a join. */
  hint(name: string, ...parameters: readonly (string | number | From<S, ColumnOf>)[]): DataFrame<S> {
    const values = parameters.map((parameter) => valueNode(made<S, string | number | ColumnOf>(parameter)));
    return this.#next({ kind: "hint", input: this.#input, name, parameters: values });
  }

  /** Has the server keep the rows once an action computes them, for this frame and all that are made from it. */
  async persist(level: StorageLevel = "MEMORY_AND_DISK", options?: ActionOptions): Promise<DataFrame<S>> {
    await during(options, () => this.#compiler.persist(this.#input, levelToProto(level)));
    return this.#next(this.#input);
  }

  /** `persist` in memory, and on disk where that runs out. */
  cache(options?: ActionOptions): Promise<DataFrame<S>> {
    return this.persist(undefined, options);
  }

  /** Frees the cached rows. `blocking` waits until they are gone. */
  async unpersist(options?: ActionOptions & { readonly blocking?: boolean }): Promise<DataFrame<S>> {
    await during(options, () => this.#compiler.unpersist(this.#input, options?.blocking ?? false));
    return this.#next(this.#input);
  }

  /** Saves the rows in the server's `spark.checkpoint.dir`, and gives a frame that starts from there. */
  async checkpoint(options?: ActionOptions & { readonly eager?: boolean }): Promise<DataFrame<S>> {
    const how = { local: false, eager: options?.eager ?? true };
    return this.#next(await during(options, () => checkpoint(this.#compiler, this.#input, how)));
  }

  /** `checkpoint` on the executors, which needs no folder but is lost with an executor. */
  async localCheckpoint(
    options?: ActionOptions & { readonly eager?: boolean; readonly storageLevel?: StorageLevel },
  ): Promise<DataFrame<S>> {
    const { eager = true, storageLevel } = options ?? {};
    const how = { local: true, eager, storageLevel: storageLevel && levelToProto(storageLevel) };
    return this.#next(await during(options, () => checkpoint(this.#compiler, this.#input, how)));
  }

  /** This frame as one layer among those given to `Session.writeVectorTiles`. */
  toLayer(options: LayerOptions<S> = {}): TileLayer {
    return tileLayer(this.#compiler, this.#input, options);
  }

  get write(): DataFrameWriter<S> {
    return new DataFrameWriter(this.#compiler, this.#input);
  }

  get writeStream(): DataStreamWriter<S> {
    return new DataStreamWriter(this.#compiler, this.#input);
  }

  writeTo(table: string): DataFrameWriterV2<S> {
    return new DataFrameWriterV2(this.#compiler, this.#input, table);
  }

  /** Merges these rows into a table, matching them to its rows by a condition, which may be SQL. */
  mergeInto(table: string, condition: ColumnOf<BooleanType> | string): MergeIntoWriter<S> {
    return new MergeIntoWriter(this.#compiler, this.#input, table, conditionNode(condition));
  }

  #grouped<Keys extends Schema>(keys: readonly Selection<S>[], grouping?: Grouping): GroupedData<S, Keys> {
    return new GroupedData(this.#next, { input: this.#input, groups: expressions<S>(keys), grouping });
  }

  #setOperation<Next extends Schema>(
    operation: "union" | "intersect" | "except",
    other: unknown,
    all: boolean,
  ): DataFrame<Next> {
    const right = this.#planOf(operation, other);
    return this.#next({ kind: "setOperation", left: this.#input, right, operation, all });
  }

  #planOf(method: string, other: unknown): Relation {
    if (!(other instanceof DataFrame)) throw new GbxError(`${method}() takes a DataFrame, not ${String(other)}.`);
    if (other.#compiler === this.#compiler) return other.#input;
    throw new GbxError(
      `${method}() was given a frame of another session. Make both frames in one session, or share one through a table.`,
    );
  }
}
