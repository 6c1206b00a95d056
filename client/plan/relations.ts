/** Relation nodes. They are immutable, and know nothing of a session. */

import type { Stage } from "../catalogue/declarations.js";
import type { FormatKey } from "../catalogue/formats.js";
import type { OptionValues } from "../catalogue/stages.js";
import type { Schema } from "../catalogue/types.js";
import type { Connection } from "../connect/connection.js";
import type * as proto from "../connect/generated/messages.js";
import type { StoreOptions } from "../stores/store-options.js";
import type { Literal } from "../values/literal.js";
import { alias, type Call, type Expression } from "./expressions.js";

interface Step<K extends string> {
  readonly kind: K;
  readonly input: Relation;
}

export interface SqlRelation {
  readonly kind: "sql";
  readonly text: string;
  readonly parameters: readonly Expression[] | Readonly<Record<string, Expression>>;
}

/** Files in one of the `gbx` formats. */
export interface SourceRelation {
  readonly kind: "source";
  readonly format: FormatKey;
  readonly paths: readonly string[];
  readonly options: OptionValues;
  /** Without them, those of the job that reads it. */
  readonly stores?: StoreOptions;
}

/** A relation with no input in the plan, which its maker spells out in the protocol's terms, once for each frame. */
export interface LeafRelation {
  readonly kind: "leaf";
  make(connection: Connection): Promise<proto.Relation> | proto.Relation;
}

export interface StageRelation extends Step<"stage"> {
  readonly stage: Stage;
  readonly settings: unknown;
  /** All the input's columns, in order. */
  readonly columns: readonly string[];
}

/** How an aggregate's keys make groups, where it is not simply one group for each of their values. */
export type Grouping =
  | { readonly kind: "rollup" | "cube" }
  | { readonly kind: "sets"; readonly sets: readonly (readonly Expression[])[] }
  | { readonly kind: "pivot"; readonly column: Expression; readonly values: readonly Literal[] };

export interface AggregateRelation extends Step<"aggregate"> {
  readonly groups: readonly Expression[];
  readonly results: readonly Expression[];
  readonly grouping?: Grouping;
}

export type JoinKind = "inner" | "cross" | "left" | "right" | "full" | "semi" | "anti";

/** A step over two relations. */
export type Combination = { readonly left: Relation; readonly right: Relation } & (
  | {
      readonly kind: "join";
      readonly how: JoinKind;
      readonly using?: readonly string[];
      readonly condition?: Expression;
      /** The right side may read the left side's columns. */
      readonly lateral?: boolean;
    }
  | {
      readonly kind: "setOperation";
      readonly operation: "union" | "intersect" | "except";
      readonly all: boolean;
      readonly byName?: boolean;
      readonly allowMissingColumns?: boolean;
    }
);

/** A step that changes which columns there are, or what they are called. */
export type ColumnStep =
  | (Step<"project"> & { readonly columns: readonly Expression[] })
  | (Step<"withColumn"> & { readonly name: string; readonly value: Expression })
  | (Step<"withColumns"> & { readonly columns: readonly (readonly [string, Expression])[] })
  | (Step<"drop"> & { readonly names: readonly string[] })
  | (Step<"rename"> & { readonly names: readonly (readonly [from: string, to: string])[] })
  | (Step<"toDF"> & { readonly names: readonly string[] })
  | (Step<"alias"> & { readonly name: string })
  | (Step<"transpose"> & { readonly index: readonly Expression[] })
  | (Step<"unpivot"> & {
      readonly ids: readonly Expression[];
      readonly values?: readonly Expression[];
      readonly variableName: string;
      readonly valueName: string;
    });

/** A step that picks or moves rows, and leaves the columns alone. */
export type RowStep =
  | (Step<"filter"> & { readonly condition: Expression })
  | (Step<"sort"> & { readonly order: readonly Expression[]; readonly global: boolean })
  | (Step<"limit" | "offset" | "tail"> & { readonly count: number })
  | (Step<"repartition"> & {
      readonly by: readonly Expression[];
      readonly partitions?: number;
      readonly ranges?: boolean;
    })
  | (Step<"coalesce"> & { readonly partitions: number })
  | (Step<"deduplicate"> & { readonly names: readonly string[]; readonly withinWatermark?: boolean })
  | (Step<"watermark"> & { readonly name: string; readonly delay: string })
  | (Step<"hint"> & { readonly name: string; readonly parameters: readonly Expression[] })
  /** The rows whose random number falls between the bounds. `stable` sorts each partition first. */
  | (Step<"sample"> & {
      readonly bounds: readonly [number, number];
      readonly seed: bigint;
      readonly withReplacement?: boolean;
      readonly stable?: boolean;
    });

interface OnColumns<K extends string> extends Step<K> {
  /** Where the step allows none, that means all. */
  readonly names: readonly string[];
}

/** One of Spark's ready-made steps for missing values and statistics. */
export type StatisticStep =
  | (OnColumns<"dropNulls"> & { readonly leastPresent?: number })
  | (OnColumns<"fillNulls"> & { readonly values: readonly Literal[] })
  | (OnColumns<"replace"> & { readonly pairs: readonly (readonly [Literal, Literal])[] })
  | OnColumns<"describe" | "corr" | "cov" | "crosstab">
  | (OnColumns<"freqItems"> & { readonly support: number })
  | (OnColumns<"quantiles"> & { readonly probabilities: readonly number[]; readonly relativeError: number })
  | (Step<"summary"> & { readonly statistics: readonly string[] })
  | (Step<"sampleBy"> & {
      readonly column: Expression;
      readonly fractions: readonly (readonly [Literal, number])[];
      readonly seed: bigint;
    });

export type Relation =
  | SqlRelation
  | SourceRelation
  | StageRelation
  | LeafRelation
  | { readonly kind: "table"; readonly name: string }
  | {
      readonly kind: "range";
      readonly start: bigint;
      readonly end: bigint;
      readonly step: bigint;
      readonly partitions?: number;
    }
  | { readonly kind: "union"; readonly inputs: readonly Relation[] }
  | Combination
  | ColumnStep
  | RowStep
  | AggregateRelation
  | StatisticStep
  | (Step<"lateral"> & { readonly generator: Call })
  /** Picks the schema's columns, and checks that they have or can take its types. */
  | (Step<"conform"> & { readonly schema: Schema });

/** The column `id`, from 0. Without `partitions` there is one for each core. */
export const numbersBelow = (count: number, partitions?: number): Relation => ({
  kind: "range",
  start: 0n,
  end: BigInt(count),
  step: 1n,
  partitions: partitions === undefined ? undefined : Math.max(1, partitions),
});

/** A single row in a single partition, to start a step that needs no input. */
export const oneRow = numbersBelow(1, 1);

export const project = (input: Relation, columns: Readonly<Record<string, Expression>>): Relation => ({
  kind: "project",
  input,
  columns: Object.entries(columns).map(([name, value]) => alias(value, name)),
});

export const runStage = <Settings>(
  stage: Stage<Settings>,
  settings: Settings,
  input: Relation,
  columns: readonly string[],
): Relation => ({ kind: "stage", stage, settings, input, columns });

const KEEPS_ROW_ORDER = new Set<Relation["kind"]>([
  "project",
  "withColumn",
  "withColumns",
  "drop",
  "rename",
  "toDF",
  "alias",
  "filter",
  "lateral",
  "conform",
  "dropNulls",
  "fillNulls",
  "replace",
]);

/** The files that a relation's rows come from, if no step since has moved a row to another place. */
export function orderedSource(relation: Relation): SourceRelation | undefined {
  if (relation.kind === "source") return relation;
  if (!KEEPS_ROW_ORDER.has(relation.kind) || !("input" in relation)) return undefined;
  return computed(relation).some(hasWindow) ? undefined : orderedSource(relation.input);
}

function computed(step: Relation): readonly Expression[] {
  if (step.kind === "project") return step.columns;
  if (step.kind === "withColumns") return step.columns.map(([, value]) => value);
  return step.kind === "withColumn" ? [step.value] : [];
}

/** A window shuffles and sorts the rows. */
function hasWindow(expression: Expression): boolean {
  if (expression.kind === "window") return true;
  if (expression.kind === "sql") return /\)\s*over\b/i.test(expression.text);
  if (expression.kind === "call") return expression.args.some(hasWindow);
  if (expression.kind === "item" && hasWindow(expression.key)) return true;
  if (expression.kind === "update" && expression.value && hasWindow(expression.value)) return true;
  return "child" in expression && hasWindow(expression.child);
}
