/** The first phase of a write: every task makes parts, and says what it saw. */

import type { Stage } from "../../catalogue/declarations.js";
import type { PartFindings, PartSettings } from "../../catalogue/stages.js";
import type { Compiler } from "../../plan/compiler.js";
import type { Expression } from "../../plan/expressions.js";
import { project, runStage } from "../../plan/relations.js";
import { onlyCrs } from "./crs.js";
import type { Layer } from "./layer.js";

export interface Findings extends Omit<Required<PartFindings>, "crs"> {
  /** Empty where it is not known. */
  readonly crs: string;
}

/** Only attempts that Spark counts as done are heard from, in the order of partitions, so a retry adds nothing. */
export async function writeParts<Settings extends PartSettings>(
  compiler: Compiler,
  stage: Stage<Settings>,
  settings: Settings,
  layer: Layer,
  values: readonly Expression[],
): Promise<Findings> {
  const columns = {
    geometry: layer.geometry.value,
    crs: layer.crs,
    ...Object.fromEntries(values.map((value, index) => [`value_${index}`, value])),
  };
  const table = await compiler.table(runStage(stage, settings, project(layer.relation, columns), Object.keys(columns)));
  const parts = Array.from(table.getChildAt(0) ?? [], (json): PartFindings => JSON.parse(json));
  const total = (count: (part: PartFindings) => number): number => parts.reduce((sum, part) => sum + count(part), 0);
  const most = (size: (part: PartFindings) => number | undefined): number =>
    parts.reduce((largest, part) => Math.max(largest, size(part) ?? 0), 0);
  return {
    files: parts.flatMap(({ files }) => files),
    rows: total(({ rows }) => rows),
    nulls: total(({ nulls }) => nulls),
    empties: total(({ empties }) => empties),
    types: [...new Set(parts.flatMap(({ types }) => types))].sort((a, b) => a - b),
    crs: onlyCrs([...new Set(parts.flatMap(({ crs }) => crs))], settings.target),
    reach: [0, 1, 2].map((axis) => most(({ reach }) => reach[axis])),
    widths: values.map((_, index) => most(({ widths }) => widths?.[index])),
    padded: values.map((_, index) => parts.some(({ padded }) => padded?.[index])),
    droppedOrdinates: parts.some(({ droppedOrdinates }) => droppedOrdinates),
  };
}

export function emptiesWarnings({ empties }: Findings): string[] {
  return empties === 0 ? [] : [`the format has no empty geometries, so NULL was written for ${empties} of them.`];
}
