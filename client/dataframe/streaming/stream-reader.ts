import type { Schema } from "../../catalogue/types.js";
import type { Compiler } from "../../plan/compiler.js";
import { type ReadSettings, SourceReader } from "../io/source-reader.js";
import type { LooseSchema } from "../typing.js";

/** Reads a stream into a frame. Each method gives a new reader. */
export class DataStreamReader<S extends Schema = LooseSchema> extends SourceReader<S> {
  /** @internal */
  constructor(compiler: Compiler, settings: ReadSettings = { isStreaming: true, options: {} }) {
    super(compiler, settings);
  }

  /** Picks columns and types them. A stream of files needs one, unless they are text. */
  schema<Declared extends Schema>(schema: Declared): DataStreamReader<Declared>;
  /** A schema as DDL, such as `"name STRING, lanes INT"`. It leaves the frame loosely typed. */
  schema(ddl: string): DataStreamReader;
  schema(schema: Schema | string): unknown {
    return this.with({ schema });
  }
}
