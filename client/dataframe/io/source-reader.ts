/** What the readers of batches and of streams share. */

import { type FormatKey, formatNamed } from "../../catalogue/formats.js";
import { type Schema, typeName } from "../../catalogue/types.js";
import type * as proto from "../../connect/generated/messages.js";
import { GbxError } from "../../errors.js";
import type { Compiler } from "../../plan/compiler.js";
import { checkOptions } from "../../plan/options.js";
import type { Relation, SourceRelation } from "../../plan/relations.js";
import { listSourceLayers } from "../../sources/layers.js";
import { quoteName } from "../../sql/tokens.js";
import { StoreOptions } from "../../stores/store-options.js";
import { DataFrame } from "../dataframe.js";
import {
  type GivenOptions,
  type OptionValue,
  pathOptions,
  serverPath,
  type TextOptions,
  withOptions,
  withServerPaths,
} from "./option-values.js";
import { ownFormat, sparkFormat } from "./spark-format.js";

export interface ReadSettings {
  readonly isStreaming: boolean;
  readonly format?: string;
  /** Types, or DDL. */
  readonly schema?: Schema | string;
  readonly options: TextOptions;
  /** For JDBC: one condition for each partition. */
  readonly predicates?: readonly string[];
}

const ddl = (schema: Schema): string =>
  Object.entries(schema)
    .map(([name, type]) => `${quoteName(name)} ${typeName(type)}`)
    .join(", ");

export abstract class SourceReader<S extends Schema> {
  readonly #compiler: Compiler;
  readonly #settings: ReadSettings;

  /** @internal */
  constructor(compiler: Compiler, settings: ReadSettings) {
    this.#compiler = compiler;
    this.#settings = settings;
  }

  /** One of Spark's own formats or, except in a stream, a `gbx` format under either of its spellings. */
  format(format: string): this {
    return this.with({ format: this.#settings.isStreaming ? sparkFormat(format, "a stream") : format });
  }

  option(name: string, value: OptionValue): this {
    return this.options({ [name]: value });
  }

  options(options: GivenOptions): this {
    return this.with({ options: withOptions(this.#settings.options, options) });
  }

  /** Files, folders or patterns. A stream takes one, and a source such as `rate` or `kafka` none. */
  load(...paths: readonly string[]): DataFrame<S> {
    const { format, schema, options, predicates } = this.#settings;
    const own = ownFormat(format);
    if (own) return this.#conformed(this.#ownSource(own, paths), `${format}`);
    const dataSource: proto.Read_DataSource = {
      format,
      schema: typeof schema === "object" ? ddl(schema) : schema,
      options: withServerPaths(options, this.#compiler.paths, "pattern"),
      paths: paths.map((path) => serverPath(path, this.#compiler.paths, "pattern")),
      predicates,
    };
    const read = async (): Promise<proto.Read> => {
      const ofStores = await this.#compiler.stores.sparkOptions(
        [...paths, ...pathOptions(options)],
        StoreOptions.among(options),
      );
      return { dataSource: { ...dataSource, options: withOptions(dataSource.options ?? {}, ofStores) } };
    };
    return new DataFrame(this.#compiler, this.#read(read));
  }

  /** A table or view, by its name as SQL spells it. A schema picks its columns and is checked, as by `as`. */
  table(name: string): DataFrame<S> {
    const { format, options } = this.#settings;
    sparkFormat(format, "a table");
    return this.#conformed(
      this.#read(async () => ({ namedTable: { unparsedIdentifier: name, options } })),
      "table()",
    );
  }

  parquet(...paths: readonly string[]): DataFrame<S> {
    return this.format("parquet").load(...paths);
  }

  orc(...paths: readonly string[]): DataFrame<S> {
    return this.format("orc").load(...paths);
  }

  json(...paths: readonly string[]): DataFrame<S> {
    return this.format("json").load(...paths);
  }

  csv(...paths: readonly string[]): DataFrame<S> {
    return this.format("csv").load(...paths);
  }

  /** It needs the option `rowTag`. */
  xml(...paths: readonly string[]): DataFrame<S> {
    return this.format("xml").load(...paths);
  }

  /** A row for each line, in the column `value`. */
  text(...paths: readonly string[]): DataFrame<S> {
    return this.format("text").load(...paths);
  }

  /** @internal */
  protected async layersOf(path: string): Promise<string[]> {
    const { format: name = "vector_gbx" } = this.#settings;
    const format = formatNamed(name);
    if (!format) throw new GbxError(`${name} has no layers. layers() is for vector formats, such as gpkg_gbx.`);
    const source = this.#ownSource(format, [path]);
    return listSourceLayers(await this.#compiler.reaching(source.paths, source.stores), source);
  }

  /** @internal A reader of the same class, with some settings changed. */
  protected with<Reader = this>(changes: Partial<ReadSettings>): Reader {
    const Same = this.constructor as new (compiler: Compiler, settings: ReadSettings) => Reader;
    return new Same(this.#compiler, { ...this.#settings, ...changes });
  }

  #read(read: () => Promise<proto.Read>): Relation {
    return {
      kind: "leaf",
      make: async () => ({ read: { ...(await read()), isStreaming: this.#settings.isStreaming } }),
    };
  }

  #ownSource(format: FormatKey, paths: readonly string[]): SourceRelation {
    if (paths.length === 0 || paths.includes("")) {
      throw new GbxError(`${this.#settings.format} needs the path of what to read.`);
    }
    const [stores, others] = StoreOptions.split(this.#settings.options);
    const options = checkOptions(format, "read", others);
    return { kind: "source", format, paths: paths.map(this.#compiler.paths.exact), options, stores };
  }

  #conformed(input: Relation, reader: string): DataFrame<S> {
    const { schema } = this.#settings;
    if (typeof schema === "string") {
      throw new GbxError(`${reader} takes a schema as types, not as DDL. Write it like { name: t.string }.`);
    }
    return new DataFrame(this.#compiler, schema ? { kind: "conform", input, schema } : input);
  }
}
