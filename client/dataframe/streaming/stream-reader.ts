import type { Compiler } from "../../plan/compiler.js";

/** Reads a stream. */
export class DataStreamReader {
  constructor(readonly compiler: Compiler) {}
}
