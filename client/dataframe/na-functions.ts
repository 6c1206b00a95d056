import type { OtherType, Schema } from "../catalogue/types.js";
import type { Relation } from "../plan/relations.js";
import type { DataFrame, FrameOf } from "./dataframe.js";
import { checkCount, chosen } from "./step-arguments.js";
import type {
  BooleanType,
  ColumnName,
  NumericType,
  StringType,
  TemporalType,
  WithNulls,
  WithoutNulls,
} from "./typing.js";

type Scalar = string | number | bigint | boolean;

type FillFor<T> = T extends NumericType
  ? number | bigint
  : T extends StringType | TemporalType
    ? string
    : T extends BooleanType
      ? boolean
      : T extends OtherType
        ? Scalar
        : never;

type TypeFilledBy<V> = V extends string ? StringType : V extends boolean ? BooleanType : NumericType;

type FilledBy<S extends Schema, V> = { [K in keyof S]: S[K] extends TypeFilledBy<V> ? K : never }[keyof S];

/** `df.na`: steps for missing values, which are NULL and NaN. */
export class DataFrameNaFunctions<S extends Schema> {
  readonly #frameOf: FrameOf;
  readonly #input: Relation;

  /** @internal */
  constructor(frameOf: FrameOf, input: Relation) {
    this.#frameOf = frameOf;
    this.#input = input;
  }

  /** Drops the rows that miss `any` or `all` of the `subset`'s values, or that have fewer than `thresh` of them. */
  drop<
    K extends ColumnName<S> = ColumnName<S>,
    How extends "any" | "all" = "any",
    Thresh extends number | undefined = undefined,
  >(
    options: { readonly subset?: readonly K[]; readonly how?: How; readonly thresh?: Thresh } = {},
  ): DataFrame<[How, Thresh] extends ["any", undefined] ? WithoutNulls<S, K> : S> {
    const { subset = [], how = "any", thresh } = options;
    const implied = chosen("way to drop rows", how, { any: undefined, all: 1 });
    const leastPresent = thresh === undefined ? implied : checkCount("na.drop", thresh, 0);
    return this.#frameOf({ kind: "dropNulls", input: this.#input, names: subset, leastPresent });
  }

  /** Fills the columns whose type suits the value: numbers, text or booleans. */
  fill<V extends Scalar, K extends ColumnName<S> = ColumnName<S>>(
    value: V,
    subset?: readonly K[],
  ): DataFrame<WithoutNulls<S, K & FilledBy<S, V>>>;
  /** Fills each named column with its own value, cast to the column's type. */
  fill<K extends ColumnName<S>>(values: { readonly [Name in K]: FillFor<S[Name]> }): DataFrame<WithoutNulls<S, K>>;
  fill(value: Scalar | Readonly<Record<string, Scalar>>, subset: readonly string[] = []): unknown {
    const input = this.#input;
    if (typeof value !== "object") return this.#frameOf({ kind: "fillNulls", input, names: subset, values: [value] });
    const given = Object.entries(value);
    if (given.length === 0) return this.#frameOf(input);
    // Spark takes a lone value for the other form, which would skip a column of another type.
    const entries = given.length === 1 ? [...given, ...given] : given;
    const names = entries.map(([name]) => name);
    return this.#frameOf({ kind: "fillNulls", input, names, values: entries.map(([, filling]) => filling) });
  }

  /** Swaps values for others, in the columns of their type. They are all numbers, all text or all booleans. */
  replace<To extends Scalar | null, K extends ColumnName<S> = ColumnName<S>>(
    replacements: Iterable<readonly [from: Scalar, to: To]>,
    subset: readonly K[] = [],
  ): DataFrame<null extends To ? WithNulls<S, K> : S> {
    return this.#frameOf({ kind: "replace", input: this.#input, names: subset, pairs: [...replacements] });
  }
}
