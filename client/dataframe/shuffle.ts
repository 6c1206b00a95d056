import type { Schema } from "../catalogue/types.js";
import type { Relation } from "../plan/relations.js";
import { expressions, type Key, someKeys } from "./selection.js";
import { checkCount } from "./step-arguments.js";

/** The step for arguments that start with a number of partitions, or with the first of the keys. */
export function shuffle<S extends Schema>(
  method: "repartition" | "repartitionByRange",
  input: Relation,
  first: number | Key<S>,
  others: readonly Key<S>[],
): Relation {
  const ranges = method === "repartitionByRange";
  if (typeof first !== "number")
    return { kind: "repartition", input, by: someKeys(method, [first, ...others]), ranges };
  const by = ranges ? someKeys(method, others) : expressions<S>(others);
  return { kind: "repartition", input, by, partitions: checkCount(method, first, 1), ranges };
}
