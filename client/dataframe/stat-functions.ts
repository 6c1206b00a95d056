import type { ArrayType, Schema } from "../catalogue/types.js";
import type { ActionOptions } from "../connect/action.js";
import type { Relation } from "../plan/relations.js";
import type { Literal } from "../values/literal.js";
import { type ColumnOf, columnNode } from "./column.js";
import type { DataFrame, FrameOf } from "./dataframe.js";
import { type From, made } from "./selection.js";
import { checkFraction, checkSome, seedOf } from "./step-arguments.js";
import type { ColumnName, Flat, NameOfType, NumericType } from "./typing.js";

type NumberName<S extends Schema> = NameOfType<S, NumericType>;

/** `df.stat`: statistics of a frame's columns. */
export class DataFrameStatFunctions<S extends Schema> {
  readonly #frameOf: FrameOf;
  readonly #input: Relation;

  /** @internal */
  constructor(frameOf: FrameOf, input: Relation) {
    this.#frameOf = frameOf;
    this.#input = input;
  }

  /** A value for each probability, or none if the column is all NULL. A `relativeError` of 0 makes them exact. */
  async approxQuantile<Names extends NumberName<S> | readonly NumberName<S>[]>(
    columns: Names,
    probabilities: readonly number[],
    relativeError: number,
    options?: ActionOptions,
  ): Promise<Names extends string ? number[] : number[][]> {
    const names = checkSome<string>("approxQuantile", typeof columns === "string" ? [columns] : columns);
    for (const probability of probabilities) checkFraction("approxQuantile", probability);
    const step: Relation = { kind: "quantiles", input: this.#input, names, probabilities, relativeError };
    const quantiles = await this.#value<number[][]>(step, options);
    return (typeof columns === "string" ? quantiles[0] : quantiles) as Names extends string ? number[] : number[][];
  }

  /** Pearson's correlation coefficient. */
  corr(first: NumberName<S>, second: NumberName<S>, options?: ActionOptions): Promise<number> {
    return this.#value({ kind: "corr", input: this.#input, names: [first, second] }, options);
  }

  /** The sample covariance. */
  cov(first: NumberName<S>, second: NumberName<S>, options?: ActionOptions): Promise<number> {
    return this.#value({ kind: "cov", input: this.#input, names: [first, second] }, options);
  }

  /** Counts of each pair of values, with a row for each value of `first` and a column for each of `second`. */
  crosstab(first: ColumnName<S>, second: ColumnName<S>): DataFrame {
    return this.#frameOf({ kind: "crosstab", input: this.#input, names: [first, second] });
  }

  /** One row, with the values that fill more than `support` of each column. It may hold rarer ones too. */
  freqItems<K extends ColumnName<S>>(
    names: readonly K[],
    support = 0.01,
  ): DataFrame<Flat<{ [Name in K as `${Name}_freqItems`]: ArrayType<S[Name]> }>> {
    const input: Relation = { kind: "freqItems", input: this.#input, names: checkSome("freqItems", names), support };
    return this.#frameOf({ kind: "toDF", input, names: names.map((name) => `${name}_freqItems`) });
  }

  /** A sample that takes its own fraction of the rows with each value, and none of those with a value not listed. */
  sampleBy(
    by: ColumnName<S> | From<S, ColumnOf>,
    fractions: Iterable<readonly [value: Literal, fraction: number]>,
    seed?: number | bigint,
  ): DataFrame<S> {
    return this.#frameOf({
      kind: "sampleBy",
      input: this.#input,
      column: columnNode(made<S, ColumnOf | string>(by)),
      fractions: [...fractions].map(([value, fraction]) => [value, checkFraction("sampleBy", fraction)]),
      seed: seedOf(seed),
    });
  }

  async #value<V>(step: Relation, options?: ActionOptions): Promise<V> {
    const [row] = await this.#frameOf(step).collect(options);
    return Object.values(row)[0] as V;
  }
}
