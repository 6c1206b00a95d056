import type { Compiler } from "../../plan/compiler.js";

/** The streaming queries of a session. */
export class StreamingQueryManager {
  constructor(readonly compiler: Compiler) {}
}
