import type { Table } from "apache-arrow";
import type { NotNull, Schema, SimpleType } from "../catalogue/types.js";
import { during } from "../connect/action.js";
import { GbxError } from "../errors.js";
import type { TileOptions } from "../jobs/archive/tile-options.js";
import { type RasterTileOptions, type RasterTileSummary, writeRasterTiles } from "../jobs/raster/raster-tiles.js";
import { type TileSummary, writeVectorTiles } from "../jobs/tiling/vector-tiles.js";
import type { Compiler } from "../plan/compiler.js";
import { registerAhead } from "../plan/register.js";
import type { SqlRelation } from "../plan/relations.js";
import { StoreOptions } from "../stores/store-options.js";
import { localRelation } from "../values/local-relation.js";
import type { InferredSchema, InputRow } from "../values/typing.js";
import { node, type Parameter, valueNode } from "./column.js";
import { DataFrame } from "./dataframe.js";
import { Catalog } from "./io/catalog.js";
import { RuntimeConfig } from "./io/conf.js";
import { DataFrameReader } from "./io/reader.js";
import type { NodeOf } from "./node-of.js";
import { sqlFromTemplate } from "./sql-template.js";
import { StreamingQueryManager } from "./streaming/query-manager.js";
import { DataStreamReader } from "./streaming/stream-reader.js";
import type { TileLayer } from "./tile-layer.js";

/** The frame of an SQL statement. Awaiting it runs a command such as `CREATE VIEW`, and only checks a query. */
export class Statement extends DataFrame implements PromiseLike<DataFrame> {
  readonly #run: () => Promise<DataFrame>;

  /** @internal */
  constructor(compiler: Compiler, relation: SqlRelation) {
    super(compiler, relation);
    this.#run = () =>
      during(undefined, () => compiler.statement(relation)).then(() => new DataFrame(compiler, relation));
  }

  // biome-ignore lint/suspicious/noThenProperty: without it, `await spark.sql("CREATE ...")` would silently do nothing
  then<A = DataFrame, B = never>(
    onRun?: ((frame: DataFrame) => A | PromiseLike<A>) | null,
    onError?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    return this.#run().then(onRun, onError);
  }
}

export interface UdfRegistration {
  /** Gives a UDF a name in this session's SQL. */
  register(name: string, udf: { readonly [node]: NodeOf<"udf"> }): Promise<void>;
}

const openSessions = new Set<Session>();

/** Otherwise a script that forgets `close` leaves its session on the server for an hour. */
function closeOpenSessions(): void {
  for (const session of openSessions) void session.close();
}

/** A session on a Spark server, from `connect`. */
export class Session implements AsyncDisposable {
  readonly #compiler: Compiler;
  readonly #onClose: () => void;
  #closed?: Promise<void>;

  /** @internal */
  constructor(compiler: Compiler, onClose: () => void) {
    this.#compiler = compiler;
    this.#onClose = onClose;
    if (openSessions.size === 0) process.on("beforeExit", closeOpenSessions);
    openSessions.add(this);
  }

  /** @internal For the command line. */
  get [node](): Compiler {
    return this.#compiler;
  }

  /** The server's version of Spark. */
  get version(): string {
    return this.#compiler.connection.sparkVersion;
  }

  get read(): DataFrameReader {
    return new DataFrameReader(this.#compiler);
  }

  get readStream(): DataStreamReader {
    return new DataStreamReader(this.#compiler);
  }

  get streams(): StreamingQueryManager {
    return new StreamingQueryManager(this.#compiler);
  }

  get catalog(): Catalog {
    return new Catalog(this.#compiler);
  }

  get conf(): RuntimeConfig {
    return new RuntimeConfig(this.#compiler);
  }

  get udf(): UdfRegistration {
    return {
      register: async (name, udf) => {
        if (!/^[a-z_]\w*$/i.test(name) || /^gbx_/i.test(name)) {
          throw new GbxError(
            `"${name}" cannot name a UDF. Use letters, digits and underscores, and do not start with gbx_.`,
          );
        }
        await this.#compiler.udfs.name(name.toLowerCase(), udf[node]);
      },
    };
  }

  /** A statement in SQL. Values go to `:name` markers from an object, or to `?` markers from an array, never as text. */
  sql(text: string, parameters?: readonly Parameter[] | Readonly<Record<string, Parameter>>): Statement;
  /** A statement as a tagged template, whose values travel as parameters. */
  sql(template: TemplateStringsArray, ...values: readonly Parameter[]): Statement;
  sql(text: string | TemplateStringsArray, ...values: readonly (Parameter | undefined)[]): Statement {
    if (typeof text !== "string") return this.sql(...sqlFromTemplate(text, values as Parameter[]));
    const [parameters = []] = values;
    const nodes = Array.isArray(parameters)
      ? parameters.map(valueNode)
      : Object.fromEntries(Object.entries(parameters ?? {}).map(([name, value]) => [name, valueNode(value)]));
    return new Statement(this.#compiler, { kind: "sql", text, parameters: nodes });
  }

  /** A frame of local data, of any size. Without a schema, objects' types are inferred and an Arrow table's are its own. */
  createDataFrame<S extends Schema>(rows: Iterable<InputRow<NoInfer<S>>> | Table, schema: S): DataFrame<S>;
  createDataFrame(table: Table): DataFrame;
  createDataFrame<R extends object>(rows: Iterable<R>): DataFrame<InferredSchema<R>>;
  createDataFrame(data: Iterable<object> | Table, schema?: Schema): DataFrame<Schema> {
    return new DataFrame(this.#compiler, { kind: "leaf", make: localRelation(data, schema) });
  }

  /** A table or view, by its name as SQL spells it. */
  table(name: string): DataFrame {
    return new DataFrame(this.#compiler, { kind: "table", name });
  }

  /** The column `id`, counting up to `end` without reaching it. Given one number, it starts at 0. */
  range(
    start: number | bigint,
    end?: number | bigint,
    step: number | bigint = 1,
  ): DataFrame<{ id: NotNull<SimpleType<"bigint">> }> {
    const [from, to] = end === undefined ? [0, start] : [start, end];
    return new DataFrame(this.#compiler, { kind: "range", start: BigInt(from), end: BigInt(to), step: BigInt(step) });
  }

  /**
   * Readies functions and formats ahead of their first use, which is otherwise when it happens. Names may leave out
   * `gbx_` and `_gbx`. The default is every function, though GDAL is then left until one needs it.
   */
  register({ only }: { readonly only?: readonly string[] } = {}): Promise<void> {
    return registerAhead(this.#compiler, only);
  }

  /** `DataFrameWriter.vectorTiles` for several layers, which are drawn in the order given. */
  async writeVectorTiles(
    path: string,
    layers: readonly TileLayer[],
    options: TileOptions = {},
  ): Promise<TileSummary | undefined> {
    const requests = layers.map((layer) => {
      if (layer[node]?.compiler === this.#compiler) return layer[node].request;
      throw new GbxError("Each layer must come from toLayer() on a frame of this session.");
    });
    const compiler = await this.#compiler.reaching([path], StoreOptions.of(options.storeOptions));
    return writeVectorTiles(compiler, path, requests, options);
  }

  /** Draws raster files, folders or patterns as one map. Where they overlap, the first that is valid shows. */
  async writeRasterTiles(
    path: string,
    rasters: readonly string[],
    options: RasterTileOptions = {},
  ): Promise<RasterTileSummary | undefined> {
    const compiler = await this.#compiler.reaching([path, ...rasters], StoreOptions.of(options.storeOptions));
    return writeRasterTiles(compiler, path, rasters, options);
  }

  /** Ends the session and cancels whatever it still runs. The embedded server stays up for the next one. */
  close(): Promise<void> {
    openSessions.delete(this);
    if (openSessions.size === 0) process.off("beforeExit", closeOpenSessions);
    this.#closed ??= this.#compiler.connection.close().finally(this.#onClose);
    return this.#closed;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
