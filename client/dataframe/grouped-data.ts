import type { DataType, DecimalType, NotNull, OtherType, Schema, SimpleType } from "../catalogue/types.js";
import { GbxError } from "../errors.js";
import { alias, call, column, type Expression, literal } from "../plan/expressions.js";
import type { AggregateRelation } from "../plan/relations.js";
import { type ColumnOf, columnNode } from "./column.js";
import type { DataFrame, FrameOf } from "./dataframe.js";
import { expressions, type From, made, type NamedColumns, type Selected } from "./selection.js";
import { checkSome } from "./step-arguments.js";
import type {
  Beside,
  ColumnName,
  Extended,
  IntegralType,
  IsUnion,
  LooseSchema,
  NameOfType,
  Nullable,
  NumericType,
} from "./typing.js";

export type Aggregates<S extends Schema> = From<S, NamedColumns | ColumnOf | readonly ColumnOf[]>;

type PivotValue = string | number | bigint | boolean | null;

/** One result takes each value's name. Several are named `value_result`. */
type Spread<Results extends Schema, Pivot extends string> = string extends Pivot | keyof Results
  ? LooseSchema
  : true extends IsUnion<keyof Results>
    ? { readonly [K in ColumnName<Results> as `${Pivot}_${K}`]: Nullable<Results[K]> }
    : { readonly [K in Pivot]: Nullable<Results[keyof Results]> };

type Grouped<Keys extends Schema, Pivot extends string, Results extends Schema> = [Pivot] extends [never]
  ? Extended<Keys, Results>
  : Beside<Keys, Spread<Results, Pivot>>;

type PivotName<V extends PivotValue> = string extends V ? string : number extends V ? string : `${V}`;

interface ResultTypes<T extends DataType> {
  sum: T extends IntegralType ? SimpleType<"bigint"> : ResultTypes<T>["avg"];
  avg: T extends DecimalType ? DecimalType : T extends NumericType ? SimpleType<"double"> : OtherType;
  min: Nullable<T>;
  max: Nullable<T>;
}

type Shortcut = keyof ResultTypes<DataType>;

type Each<S extends Schema, Name extends Shortcut, Names extends string> = string extends Names
  ? LooseSchema
  : { readonly [K in Names as `${Name}(${K})`]: ResultTypes<S[K]>[Name] };

/** A frame's rows in groups, whose keys are the columns `Keys`. After `pivot`, `Pivot` is the names of its values. */
export class GroupedData<S extends Schema, Keys extends Schema, Pivot extends string = never> {
  readonly #frameOf: FrameOf;
  readonly #groups: Omit<AggregateRelation, "kind" | "results">;

  /** @internal */
  constructor(frameOf: FrameOf, groups: Omit<AggregateRelation, "kind" | "results">) {
    this.#frameOf = frameOf;
    this.#groups = groups;
  }

  /** One row for each group: its keys, then the results. */
  agg<Args extends readonly Aggregates<S>[]>(...results: Args): DataFrame<Grouped<Keys, Pivot, Selected<S, Args>>> {
    return this.#aggregate(expressions<S>(results));
  }

  /** The number of rows in each group, as the column `count`. */
  count(): DataFrame<Grouped<Keys, Pivot, { count: NotNull<SimpleType<"bigint">> }>> {
    return this.#aggregate([alias(call("count", literal(1)), "count")]);
  }

  /** The sum of each column, as `sum(name)`. */
  sum<K extends NameOfType<S, NumericType>>(...names: K[]): DataFrame<Grouped<Keys, Pivot, Each<S, "sum", K>>> {
    return this.#each("sum", names);
  }

  /** The mean of each column, as `avg(name)`. */
  avg<K extends NameOfType<S, NumericType>>(...names: K[]): DataFrame<Grouped<Keys, Pivot, Each<S, "avg", K>>> {
    return this.#each("avg", names);
  }

  /** The same as `avg`. */
  mean<K extends NameOfType<S, NumericType>>(...names: K[]): DataFrame<Grouped<Keys, Pivot, Each<S, "avg", K>>> {
    return this.#each("avg", names);
  }

  /** The least of each column, as `min(name)`. */
  min<K extends ColumnName<S>>(...names: K[]): DataFrame<Grouped<Keys, Pivot, Each<S, "min", K>>> {
    return this.#each("min", names);
  }

  /** The greatest of each column, as `max(name)`. */
  max<K extends ColumnName<S>>(...names: K[]): DataFrame<Grouped<Keys, Pivot, Each<S, "max", K>>> {
    return this.#each("max", names);
  }

  /** Gives each of a column's values its own columns of results. Without `values`, Spark runs a job to find them. */
  pivot<const V extends PivotValue = string>(
    by: ColumnName<S> | From<S, ColumnOf>,
    values: readonly V[] = [],
  ): GroupedData<S, Keys, PivotName<V>> {
    if (this.#groups.grouping) throw new GbxError("pivot() must come straight after groupBy().");
    const pivoted = columnNode(made<S, ColumnOf | string>(by));
    return new GroupedData(this.#frameOf, { ...this.#groups, grouping: { kind: "pivot", column: pivoted, values } });
  }

  #each<Next extends Schema>(shortcut: Shortcut, names: readonly string[]): DataFrame<Next> {
    const result = (name: string): Expression => alias(call(shortcut, column(name)), `${shortcut}(${name})`);
    return this.#aggregate(checkSome(shortcut, names).map(result));
  }

  #aggregate<Next extends Schema>(results: readonly Expression[]): DataFrame<Next> {
    return this.#frameOf({ kind: "aggregate", ...this.#groups, results });
  }
}
