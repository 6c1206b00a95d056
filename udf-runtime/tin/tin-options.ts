import { InputError } from "../input-error.js";

export type SplitPointFinder = "MIDPOINT" | "NONENCROACHING";

export interface TinOptions {
  readonly mergeTolerance: number;
  readonly snapTolerance: number;
  /** Set for a conforming mesh. */
  readonly finder?: SplitPointFinder;
}

export function tinOptions(mergeTolerance: number, snapTolerance: number, finder: string, mode: string): TinOptions {
  const chosen = choice("split_point_finder", finder, ["NONENCROACHING", "MIDPOINT"]);
  return {
    mergeTolerance: tolerance("merge_tolerance", mergeTolerance),
    snapTolerance: tolerance("snap_tolerance", snapTolerance),
    finder: choice("mode", mode, ["constrained", "conforming"]) === "conforming" ? chosen : undefined,
  };
}

function choice<const Word extends string>(name: string, given: string, words: readonly Word[]): Word {
  const word = words.find((candidate) => candidate.toLowerCase() === given.toLowerCase());
  if (word === undefined) throw new InputError(`${name} must be ${words.join(" or ")}, not "${given}".`);
  return word;
}

function tolerance(name: string, value: number): number {
  if (!Number.isFinite(value)) throw new InputError(`${name} must be a finite number, not ${value}.`);
  return Math.max(0, value);
}
