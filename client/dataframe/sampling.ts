import { GbxError } from "../errors.js";
import type { Relation } from "../plan/relations.js";
import { checkFraction, seedOf } from "./step-arguments.js";

export interface SampleOptions {
  /** Default: one drawn at random when the step is made. */
  readonly seed?: number | bigint;
  /** A row may come more than once, and the fraction may pass 1. */
  readonly withReplacement?: boolean;
}

export function sample(input: Relation, fraction: number, { seed, withReplacement }: SampleOptions): Relation {
  if (!(withReplacement && fraction > 1)) checkFraction("sample", fraction);
  return { kind: "sample", input, bounds: [0, fraction], seed: seedOf(seed), withReplacement };
}

/** The parts share a seed, and so give each row the same random number. Their ranges meet, so it falls in just one. */
export function randomSplit(input: Relation, weights: readonly number[], givenSeed?: number | bigint): Relation[] {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  if (!(total > 0 && total < Number.POSITIVE_INFINITY) || weights.some((weight) => weight < 0)) {
    throw new GbxError(`randomSplit() takes weights from 0 up, and not all 0. It was given [${weights.join(", ")}].`);
  }
  const seed = seedOf(givenSeed);
  let reached = 0;
  return weights.map((weight) => {
    const from = reached;
    reached += weight;
    return { kind: "sample", input, bounds: [from / total, reached / total], seed, stable: true };
  });
}
