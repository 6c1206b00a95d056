/** Spark's ready-made steps for missing values and statistics. */

import type * as proto from "../connect/generated/messages.js";
import { compileLiteral, type Literal } from "../values/literal.js";
import type { Parts } from "./compile-step.js";
import { parsedName } from "./parsed-name.js";
import type { StatisticStep } from "./relations.js";

/** Of the numbers, Spark fills only with a BIGINT or a DOUBLE. */
const filling = (value: Literal): proto.Expression_Literal =>
  compileLiteral(typeof value === "number" && Number.isSafeInteger(value) ? BigInt(value) : value);

export function compileStatistic(input: proto.Relation, node: StatisticStep, parts: Parts): proto.Relation {
  const cols = "names" in node ? node.names.map(parsedName) : [];
  const [col1, col2] = cols;
  switch (node.kind) {
    case "dropNulls":
      return { dropNa: { input, cols, minNonNulls: node.leastPresent } };
    case "fillNulls":
      return { fillNa: { input, cols, values: node.values.map(filling) } };
    case "replace": {
      const replacements = node.pairs.map(([from, to]) => ({ oldValue: filling(from), newValue: filling(to) }));
      return { replace: { input, cols, replacements } };
    }
    case "describe":
      return { describe: { input, cols } };
    case "summary":
      return { summary: { input, statistics: node.statistics } };
    case "corr":
      return { corr: { input, col1, col2 } };
    case "cov":
      return { cov: { input, col1, col2 } };
    case "crosstab":
      return { crosstab: { input, col1, col2 } };
    case "freqItems":
      return { freqItems: { input, cols, support: node.support } };
    case "quantiles":
      return { approxQuantile: { input, cols, probabilities: node.probabilities, relativeError: node.relativeError } };
    case "sampleBy": {
      const fractions = node.fractions.map(([value, fraction]) => ({ stratum: compileLiteral(value), fraction }));
      return { sampleBy: { input, col: parts.expression(node.column), fractions, seed: node.seed } };
    }
  }
}
