import type { Compiler } from "../../plan/compiler.js";

/** Databases, tables and functions. */
export class Catalog {
  constructor(readonly compiler: Compiler) {}
}
