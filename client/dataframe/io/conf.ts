import type { Compiler } from "../../plan/compiler.js";

/** The settings of a session. */
export class RuntimeConfig {
  constructor(readonly compiler: Compiler) {}
}
