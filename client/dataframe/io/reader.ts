import type { RasterFormatName } from "../../catalogue/formats/raster.js";
import type { Schema, t } from "../../catalogue/types.js";
import type { Compiler } from "../../plan/compiler.js";
import type { DataFrame } from "../dataframe.js";
import type { LooseSchema } from "../typing.js";
import type { GivenOptions } from "./option-values.js";
import { type ReadSettings, SourceReader } from "./source-reader.js";

type RasterColumns = { source: typeof t.string; tile: typeof t.tile };

/** Reads files, tables and databases into a frame. Each method gives a new reader. */
export class DataFrameReader<S extends Schema = LooseSchema> extends SourceReader<S> {
  /** @internal */
  constructor(compiler: Compiler, settings: ReadSettings = { isStreaming: false, options: {} }) {
    super(compiler, settings);
  }

  /** The raster formats always have the columns `source` and `tile`, so their frames are typed. */
  override format(format: RasterFormatName): string extends keyof S ? DataFrameReader<RasterColumns> : this;
  /** One of Spark's own formats, or a `gbx` format under either of its spellings. */
  override format(format: string): this;
  override format(format: string): unknown {
    return super.format(format);
  }

  /** Picks columns and types them. For a `gbx` format, a missing column or a value that does not fit is an error. */
  schema<Declared extends Schema>(schema: Declared): DataFrameReader<Declared>;
  /** A schema as DDL, such as `"name STRING, lanes INT"`. It leaves the frame loosely typed. */
  schema(ddl: string): DataFrameReader;
  schema(schema: Schema | string): unknown {
    return this.with({ schema });
  }

  /** The names of a vector file's layers that have geometry, for the option `layerName`. */
  layers(path: string): Promise<string[]> {
    return this.layersOf(path);
  }

  /**
   * A table of a database. `options` are Spark's for JDBC and the driver's own, such as `user`. Each of `predicates`
   * is a condition in the database's SQL, and gives one partition.
   */
  jdbc(url: string, table: string, options: GivenOptions = {}, predicates: readonly string[] = []): DataFrame<S> {
    return this.with({ format: "jdbc", predicates })
      .options({ ...options, url, dbtable: table })
      .load();
  }
}
