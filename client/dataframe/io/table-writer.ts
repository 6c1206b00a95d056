import type { Schema } from "../../catalogue/types.js";
import type { Compiler } from "../../plan/compiler.js";
import type { Relation } from "../../plan/relations.js";

/** Writes a frame to a table. */
export class DataFrameWriterV2<S extends Schema> {
  constructor(
    readonly compiler: Compiler,
    readonly relation: Relation,
    readonly table: string,
  ) {}
}
