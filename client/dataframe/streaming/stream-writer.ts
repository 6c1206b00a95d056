import type { Schema } from "../../catalogue/types.js";
import type { Compiler } from "../../plan/compiler.js";
import type { Relation } from "../../plan/relations.js";

/** Writes a stream. */
export class DataStreamWriter<S extends Schema> {
  constructor(
    readonly compiler: Compiler,
    readonly relation: Relation,
  ) {}
}
