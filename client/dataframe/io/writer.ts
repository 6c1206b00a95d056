import { formatNamed } from "../../catalogue/formats.js";
import type { Schema } from "../../catalogue/types.js";
import type * as proto from "../../connect/generated/messages.js";
import { checkSaveMode, type SaveMode } from "../../jobs/save-mode.js";
import { checkOptionNames, LAYER_OPTIONS, TILE_OPTIONS, type TileOptions } from "../../jobs/tile-options.js";
import { type TileSummary, writeVectorTiles } from "../../jobs/vector-tiles.js";
import { writePmtiles } from "../../jobs/write-pmtiles.js";
import type { Compiler } from "../../plan/compiler.js";
import { checkOptions } from "../../plan/options.js";
import type { Relation } from "../../plan/relations.js";
import { node } from "../column.js";
import { type LayerOptions, tileLayer } from "../tile-layer.js";
import { type OptionValue, withOptions } from "./option-values.js";

interface WriteSettings {
  readonly format?: string;
  readonly mode: SaveMode;
  readonly options: Readonly<Record<string, string>>;
}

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

  constructor(
    compiler: Compiler,
    relation: Relation,
    settings: WriteSettings = { mode: "errorifexists", options: {} },
  ) {
    this.#compiler = compiler;
    this.#relation = relation;
    this.#settings = settings;
  }

  /** `pmtiles`, or one of Spark's own formats. */
  format(format: string): DataFrameWriter<S> {
    return this.#with({ format });
  }

  mode(mode: SaveMode): DataFrameWriter<S> {
    return this.#with({ mode: checkSaveMode(mode) });
  }

  option(name: string, value: OptionValue): DataFrameWriter<S> {
    return this.options({ [name]: value });
  }

  options(options: Readonly<Record<string, OptionValue>>): DataFrameWriter<S> {
    return this.#with({ options: withOptions(this.#settings.options, options) });
  }

  async save(path: string): Promise<void> {
    const { format, mode, options } = this.#settings;
    const own = format === undefined ? undefined : formatNamed(format);
    if (own) return writePmtiles(this.#compiler, this.#relation, path, mode, checkOptions(own, "write", options));
    const input = await this.#compiler.compile(this.#relation);
    await this.#compiler.connection.run({
      writeOperation: {
        input,
        source: format,
        path: this.#compiler.paths.exact(path),
        mode: PROTOCOL_MODES[mode],
        options,
      },
    });
  }

  /**
   * Cuts the frame's features into vector tiles and writes them as one PMTiles archive. Gives undefined only where the
   * mode is `ignore` and the archive exists.
   */
  async vectorTiles(path: string, options: TileOptions & LayerOptions<S> = {}): Promise<TileSummary | undefined> {
    checkOptionNames(options, [...TILE_OPTIONS, ...LAYER_OPTIONS]);
    const { layer, geometry, crs, include, id, orderBy, mode = this.#settings.mode, ...tiling } = options;
    const { request } = tileLayer(this.#compiler, this.#relation, { layer, geometry, crs, include, id, orderBy })[node];
    return writeVectorTiles(this.#compiler, path, [request], { ...tiling, mode });
  }

  #with(changes: Partial<WriteSettings>): DataFrameWriter<S> {
    return new DataFrameWriter(this.#compiler, this.#relation, { ...this.#settings, ...changes });
  }
}
