import type { Schema } from "../../catalogue/types.js";
import type { Compiler } from "../../plan/compiler.js";
import type { Relation } from "../../plan/relations.js";

/** Merges a frame into a table. */
export class MergeIntoWriter<S extends Schema> {
  constructor(
    readonly compiler: Compiler,
    readonly relation: Relation,
    readonly table: string,
    readonly condition: import("../../plan/expressions.js").Expression,
  ) {}
}
