/** Reading vector files. What passes between these steps is JSON that only the format understands. */

import { stage } from "../declarations.js";
import { type DataType, t } from "../types.js";

export type OptionValues = Readonly<Record<string, string | number | boolean>>;

export interface Field {
  readonly name: string;
  readonly type: DataType;
}

export interface SourceSettings {
  readonly format: string;
  readonly options: OptionValues;
}

export interface SourcePlan {
  readonly fields: readonly Field[];
  readonly splits: readonly { readonly bytes: number }[];
  readonly largestFeatureBytes: number;
  /** Some CRS could be better described with GDAL. */
  readonly lacksGdal: boolean;
  /** The columns that have one text in every row. */
  readonly constants: Readonly<Record<string, string>>;
}

/** A plan, or where making one means reading much, the probes to inspect in parallel first. */
export type SourceListing = { readonly plan: SourcePlan } | { readonly probes: readonly unknown[] };

/** Gives one `SourceListing`. */
export const listSource = stage<SourceSettings & { paths: readonly string[] }>()("list_source", { json: t.string });

/** Gives the names of a file's layers, as one list. */
export const listLayers = stage<SourceSettings & { path: string }>()("list_layers", { json: t.string });

/** From numbers of probes to what each found. */
export const inspectSource = stage<SourceSettings & { probes: readonly unknown[] }>()("inspect_source", {
  probe: t.int,
  json: t.string,
});

/** From all the findings, in order, to one `SourcePlan`. */
export const planSource = stage<SourceSettings>()("plan_source", { json: t.string });

/** From numbers of splits to their rows, which have the columns of `fields`. */
export const readSource = stage<SourceSettings & Pick<SourcePlan, "fields" | "splits">>()("read_source", {});
