/** Relation nodes. They are immutable, and know nothing of a session. */

import type { Stage } from "../catalogue/declarations.js";
import type { FormatKey } from "../catalogue/formats.js";
import type { OptionValues } from "../catalogue/stages.js";
import type { Schema } from "../catalogue/types.js";
import type { Connection } from "../connect/connection.js";
import type * as proto from "../connect/generated/messages.js";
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
}

/** Files in one of Spark's own formats. */
export interface ReadRelation {
  readonly kind: "read";
  readonly format?: string;
  readonly paths: readonly string[];
  readonly options: Readonly<Record<string, string>>;
  readonly schema?: Schema;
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

export type Relation =
  | SqlRelation
  | SourceRelation
  | ReadRelation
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
  | (Step<"project"> & { readonly columns: readonly Expression[] })
  | (Step<"withColumn"> & { readonly name: string; readonly value: Expression })
  | (Step<"drop"> & { readonly names: readonly string[] })
  | (Step<"filter"> & { readonly condition: Expression })
  | (Step<"aggregate"> & { readonly groups: readonly Expression[]; readonly results: readonly Expression[] })
  | (Step<"sort"> & { readonly order: readonly Expression[]; readonly global: boolean })
  | (Step<"limit"> & { readonly count: number })
  | (Step<"repartition"> & { readonly by: readonly Expression[]; readonly partitions?: number })
  | (Step<"lateral"> & { readonly generator: Call })
  /** Picks the schema's columns, and checks that they have or can take its types. */
  | (Step<"conform"> & { readonly schema: Schema });

/** A single row in a single partition, to start a step that needs no input. */
export const oneRow: Relation = { kind: "range", start: 0n, end: 1n, step: 1n, partitions: 1 };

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

const KEEPS_ROW_ORDER = new Set<Relation["kind"]>(["project", "withColumn", "drop", "filter", "lateral", "conform"]);

/** The files that a relation's rows come from, if no step since has moved a row to another place. */
export function orderedSource(relation: Relation): SourceRelation | undefined {
  if (relation.kind === "source") return relation;
  return KEEPS_ROW_ORDER.has(relation.kind) && "input" in relation ? orderedSource(relation.input) : undefined;
}
