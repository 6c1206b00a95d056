import { formatNamed } from "../../catalogue/formats.js";
import type { Schema } from "../../catalogue/types.js";
import { GbxError } from "../../errors.js";
import type { Compiler } from "../../plan/compiler.js";
import { checkOptions } from "../../plan/options.js";
import type { Relation } from "../../plan/relations.js";
import { DataFrame } from "../dataframe.js";
import type { LooseSchema } from "../typing.js";
import { type OptionValue, withOptions } from "./option-values.js";

interface ReadSettings {
  readonly format?: string;
  readonly schema?: Schema;
  readonly options: Readonly<Record<string, string>>;
}

/** Reads files into a frame. Each method gives a new reader. */
export class DataFrameReader<S extends Schema = LooseSchema> {
  readonly #compiler: Compiler;
  readonly #settings: ReadSettings;

  constructor(compiler: Compiler, settings: ReadSettings = { options: {} }) {
    this.#compiler = compiler;
    this.#settings = settings;
  }

  /** A `gbx` format under either of its spellings, or one of Spark's own. */
  format(format: string): DataFrameReader<S> {
    return new DataFrameReader(this.#compiler, { ...this.#settings, format });
  }

  /** Picks columns and types them. For a `gbx` format, a missing column or a value that does not fit is an error. */
  schema<Declared extends Schema>(schema: Declared): DataFrameReader<Declared> {
    return new DataFrameReader(this.#compiler, { ...this.#settings, schema });
  }

  option(name: string, value: OptionValue): DataFrameReader<S> {
    return this.options({ [name]: value });
  }

  options(options: Readonly<Record<string, OptionValue>>): DataFrameReader<S> {
    return new DataFrameReader(this.#compiler, {
      ...this.#settings,
      options: withOptions(this.#settings.options, options),
    });
  }

  /** Files, folders or patterns. They are listed once, when the frame is first used. */
  load(...paths: readonly string[]): DataFrame<S> {
    const { format, schema, options } = this.#settings;
    const spell = this.#compiler.paths;
    const own = format === undefined ? undefined : formatNamed(format);
    if (!own)
      return new DataFrame(this.#compiler, { kind: "read", format, paths: paths.map(spell.pattern), options, schema });

    if (paths.length === 0 || paths.includes("")) throw new GbxError(`${format} needs the path of what to read.`);
    const input: Relation = {
      kind: "source",
      format: own,
      paths: paths.map(spell.exact),
      options: checkOptions(own, "read", options),
    };
    return new DataFrame(this.#compiler, schema ? { kind: "conform", input, schema } : input);
  }
}
