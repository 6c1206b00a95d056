import { formatNamed } from "../../catalogue/formats.js";
import type { Schema } from "../../catalogue/types.js";
import { type ActionOptions, during } from "../../connect/action.js";
import type * as proto from "../../connect/generated/messages.js";
import { GbxError } from "../../errors.js";
import { LAYER_OPTIONS, TILE_OPTIONS, type TileOptions } from "../../jobs/archive/tile-options.js";
import { checkSaveMode, type SaveMode } from "../../jobs/output/save-mode.js";
import { type TileSummary, writeVectorTiles } from "../../jobs/tiling/vector-tiles.js";
import { writeFormat } from "../../jobs/write-format.js";
import type { Compiler } from "../../plan/compiler.js";
import { checkOptions } from "../../plan/options.js";
import type { Relation } from "../../plan/relations.js";
import { quoteName } from "../../sql/tokens.js";
import { StoreOptions } from "../../stores/store-options.js";
import { checkOptionNames } from "../../suggest.js";
import { node } from "../column.js";
import { checkCount } from "../step-arguments.js";
import { type LayerOptions, tileLayer } from "../tile-layer.js";
import type { ColumnName } from "../typing.js";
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

interface WriteSettings {
  readonly format?: string;
  readonly mode: SaveMode;
  readonly options: TextOptions;
  readonly partitionBy?: readonly string[];
  readonly bucketBy?: proto.WriteOperation_BucketBy;
  readonly sortBy?: readonly string[];
  readonly clusterBy?: readonly string[];
}

const LAYOUT_SETTINGS = ["partitionBy", "bucketBy", "sortBy", "clusterBy"] as const;

const PROTOCOL_MODES: Readonly<Record<SaveMode, proto.WriteOperation_SaveMode>> = {
  errorifexists: "SAVE_MODE_ERROR_IF_EXISTS",
  error: "SAVE_MODE_ERROR_IF_EXISTS",
  overwrite: "SAVE_MODE_OVERWRITE",
  ignore: "SAVE_MODE_IGNORE",
  append: "SAVE_MODE_APPEND",
};

/** Saves a frame. Each method gives a new writer. */
export class DataFrameWriter<S extends Schema> {
  readonly #compiler: Compiler;
  readonly #relation: Relation;
  readonly #settings: WriteSettings;

  /** @internal */
  constructor(
    compiler: Compiler,
    relation: Relation,
    settings: WriteSettings = { mode: "errorifexists", options: {} },
  ) {
    this.#compiler = compiler;
    this.#relation = relation;
    this.#settings = settings;
  }

  /** A `gbx` format under either of its spellings, or one of Spark's own. */
  format(format: string): DataFrameWriter<S> {
    return this.#with({ format });
  }

  mode(mode: SaveMode): DataFrameWriter<S> {
    return this.#with({ mode: checkSaveMode(mode) });
  }

  option(name: string, value: OptionValue): DataFrameWriter<S> {
    return this.options({ [name]: value });
  }

  options(options: GivenOptions): DataFrameWriter<S> {
    return this.#with({ options: withOptions(this.#settings.options, options) });
  }

  /** Gives each value of these columns a folder of its own. */
  partitionBy(...names: readonly ColumnName<S>[]): DataFrameWriter<S> {
    return this.#with({ partitionBy: names });
  }

  /** Deals a table's rows into so many buckets, by the hash of these columns. */
  bucketBy(buckets: number, ...names: readonly [ColumnName<S>, ...ColumnName<S>[]]): DataFrameWriter<S> {
    return this.#with({ bucketBy: { numBuckets: checkCount("bucketBy", buckets, 1), bucketColumnNames: names } });
  }

  /** Sorts the rows of each bucket. */
  sortBy(...names: readonly ColumnName<S>[]): DataFrameWriter<S> {
    return this.#with({ sortBy: names });
  }

  /** Has a table keep rows with like values of these columns together, if its format can. */
  clusterBy(...names: readonly ColumnName<S>[]): DataFrameWriter<S> {
    return this.#with({ clusterBy: names });
  }

  /** Writes to a path or, for a format such as `jdbc` or `kafka`, to what the options name. */
  async save(path?: string, action?: ActionOptions): Promise<void> {
    const { format, mode, options } = this.#settings;
    const own = ownFormat(format);
    if (!own) return this.#write({ path: path === undefined ? path : serverPath(path, this.#compiler.paths) }, action);

    const [stores, others] = StoreOptions.split(options);
    const checked = checkOptions(own, "write", others);
    this.#refuseLayout(`${format}`);
    if (path === undefined) throw new GbxError(`${format} needs the path of what to write. Pass it to save().`);
    const request = { format: own, input: this.#relation, path, mode, options: checked };
    return during(action, async () => writeFormat(await this.#compiler.reaching([path], stores), request));
  }

  /** Writes to a table, matching columns by name, and creates it if need be. */
  saveAsTable(name: string, action?: ActionOptions): Promise<void> {
    return this.#writeTable({ tableName: name, saveMethod: "TABLE_SAVE_METHOD_SAVE_AS_TABLE" }, action);
  }

  /** Adds to a table that exists, matching columns by position. The mode `overwrite` replaces its rows. */
  insertInto(name: string, action?: ActionOptions): Promise<void> {
    return this.#writeTable({ tableName: name, saveMethod: "TABLE_SAVE_METHOD_INSERT_INTO" }, action);
  }

  parquet(path: string, action?: ActionOptions): Promise<void> {
    return this.format("parquet").save(path, action);
  }

  orc(path: string, action?: ActionOptions): Promise<void> {
    return this.format("orc").save(path, action);
  }

  json(path: string, action?: ActionOptions): Promise<void> {
    return this.format("json").save(path, action);
  }

  csv(path: string, action?: ActionOptions): Promise<void> {
    return this.format("csv").save(path, action);
  }

  /** It needs the option `rowTag`. */
  xml(path: string, action?: ActionOptions): Promise<void> {
    return this.format("xml").save(path, action);
  }

  /** A line for each row of a frame with one column of text. */
  text(path: string, action?: ActionOptions): Promise<void> {
    return this.format("text").save(path, action);
  }

  /** Writes to a table of a database. `options` are Spark's for JDBC and the driver's own, such as `user`. */
  jdbc(url: string, table: string, options: GivenOptions = {}, action?: ActionOptions): Promise<void> {
    return this.format("jdbc")
      .options({ ...options, url, dbtable: table })
      .save(undefined, action);
  }

  /**
   * Cuts the frame's features into vector tiles and writes them as one PMTiles archive. Gives undefined only where the
   * mode is `ignore` and the archive exists.
   */
  async vectorTiles(path: string, options: TileOptions & LayerOptions<S> = {}): Promise<TileSummary | undefined> {
    checkOptionNames("vectorTiles", options, [...TILE_OPTIONS, ...LAYER_OPTIONS]);
    this.#refuseLayout("vectorTiles");
    const { format = "pmtiles", options: ofFormat } = this.#settings;
    if (formatNamed(format) !== "pmtiles")
      throw new GbxError(`vectorTiles writes pmtiles, not ${format}. Leave out format().`);
    const [stores, others] = StoreOptions.split(withOptions(ofFormat, options.storeOptions ?? {}));
    const [stray] = Object.keys(others);
    if (stray !== undefined) {
      throw new GbxError(`vectorTiles cannot honour option("${stray}"). It takes its options as its second argument.`);
    }
    const { layer, geometry, crs, include, id, orderBy, mode = this.#settings.mode, ...tiling } = options;
    const { request } = tileLayer(this.#compiler, this.#relation, { layer, geometry, crs, include, id, orderBy })[node];
    return writeVectorTiles(await this.#compiler.reaching([path], stores), path, [request], { ...tiling, mode });
  }

  async #writeTable(table: proto.WriteOperation_SaveTable, action?: ActionOptions): Promise<void> {
    sparkFormat(this.#settings.format, "a table");
    return this.#write({ table }, action);
  }

  #write(target: Pick<proto.WriteOperation, "path" | "table">, action?: ActionOptions): Promise<void> {
    const { format, mode, options, partitionBy, bucketBy, sortBy, clusterBy } = this.#settings;
    return during(action, async () => {
      const paths = [target.path ?? "", ...pathOptions(options)];
      const ofStores = await this.#compiler.stores.sparkOptions(paths, StoreOptions.among(options));
      const writeOperation: proto.WriteOperation = {
        ...target,
        source: format,
        mode: PROTOCOL_MODES[mode],
        options: withServerPaths(withOptions(options, ofStores), this.#compiler.paths, "native"),
        partitioningColumns: partitionBy,
        bucketBy,
        sortColumnNames: sortBy,
        // Spark parses these names, and takes the others as they are.
        clusteringColumns: clusterBy?.map(quoteName),
        input: await this.#compiler.compile(this.#relation),
      };
      await this.#compiler.connection.run({ writeOperation });
    });
  }

  #refuseLayout(writer: string): void {
    const setting = LAYOUT_SETTINGS.find((name) => this.#settings[name] !== undefined);
    if (setting)
      throw new GbxError(`${writer} lays out its own files, so it cannot honour ${setting}(). Leave that out.`);
  }

  #with(changes: Partial<WriteSettings>): DataFrameWriter<S> {
    return new DataFrameWriter(this.#compiler, this.#relation, { ...this.#settings, ...changes });
  }
}
