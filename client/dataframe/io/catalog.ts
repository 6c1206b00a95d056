import type { Schema } from "../../catalogue/types.js";
import { type ActionOptions, during } from "../../connect/action.js";
import { columnsToProto } from "../../connect/data-types.js";
import type * as proto from "../../connect/generated/messages.js";
import type { Compiler } from "../../plan/compiler.js";
import { rowsOf } from "../../values/rows.js";
import { DataFrame } from "../dataframe.js";
import { levelToProto, type StorageLevel } from "../storage.js";
import type { LooseSchema } from "../typing.js";
import type { CatalogInfo, ColumnInfo, DatabaseInfo, FunctionInfo, TableInfo } from "./catalog-entries.js";
import { type GivenOptions, serverPath, withOptions, withServerPaths } from "./option-values.js";
import { sparkFormat } from "./spark-format.js";

export interface TableDefinition<S extends Schema = LooseSchema> {
  /** Where its files are, which makes the table external: dropping it leaves them. */
  readonly path?: string;
  /** One of Spark's own formats. Default: the setting `spark.sql.sources.default`. */
  readonly source?: string;
  /** Default: that of the files at `path`. */
  readonly schema?: S;
  readonly description?: string;
  readonly options?: GivenOptions;
}

/**
 * Catalogs, databases, tables and functions. Names are spelled as in SQL, and may be qualified. In a pattern, `*` is
 * any text and `|` parts alternatives.
 */
export class Catalog {
  readonly #compiler: Compiler;

  /** @internal */
  constructor(compiler: Compiler) {
    this.#compiler = compiler;
  }

  currentCatalog(action?: ActionOptions): Promise<string> {
    return this.#value({ currentCatalog: {} }, action);
  }

  setCurrentCatalog(catalogName: string, action?: ActionOptions): Promise<void> {
    return this.#run({ setCurrentCatalog: { catalogName } }, action);
  }

  listCatalogs(pattern?: string, action?: ActionOptions): Promise<CatalogInfo[]> {
    return this.#rows({ listCatalogs: { pattern } }, action);
  }

  currentDatabase(action?: ActionOptions): Promise<string> {
    return this.#value({ currentDatabase: {} }, action);
  }

  setCurrentDatabase(dbName: string, action?: ActionOptions): Promise<void> {
    return this.#run({ setCurrentDatabase: { dbName } }, action);
  }

  listDatabases(pattern?: string, action?: ActionOptions): Promise<DatabaseInfo[]> {
    return this.#rows({ listDatabases: { pattern } }, action);
  }

  getDatabase(dbName: string, action?: ActionOptions): Promise<DatabaseInfo> {
    return this.#row({ getDatabase: { dbName } }, action);
  }

  databaseExists(dbName: string, action?: ActionOptions): Promise<boolean> {
    return this.#value({ databaseExists: { dbName } }, action);
  }

  /** The tables and views of a database, by default the current one, and the session's temporary views. */
  listTables(dbName?: string, pattern?: string, action?: ActionOptions): Promise<TableInfo[]> {
    return this.#rows({ listTables: { dbName, pattern } }, action);
  }

  getTable(tableName: string, action?: ActionOptions): Promise<TableInfo> {
    return this.#row({ getTable: { tableName } }, action);
  }

  tableExists(tableName: string, action?: ActionOptions): Promise<boolean> {
    return this.#value({ tableExists: { tableName } }, action);
  }

  listColumns(tableName: string, action?: ActionOptions): Promise<ColumnInfo[]> {
    return this.#rows({ listColumns: { tableName } }, action);
  }

  /** A `gbx` function is there from its first use, or from `spark.register`. */
  listFunctions(dbName?: string, pattern?: string, action?: ActionOptions): Promise<FunctionInfo[]> {
    return this.#rows({ listFunctions: { dbName, pattern } }, action);
  }

  getFunction(functionName: string, action?: ActionOptions): Promise<FunctionInfo> {
    return this.#row({ getFunction: { functionName } }, action);
  }

  functionExists(functionName: string, action?: ActionOptions): Promise<boolean> {
    return this.#value({ functionExists: { functionName } }, action);
  }

  /** Creates a table, empty or over files that exist, and gives its frame. */
  async createTable<S extends Schema = LooseSchema>(
    tableName: string,
    { path, source, schema, description, options = {} }: TableDefinition<S>,
    action?: ActionOptions,
  ): Promise<DataFrame<S>> {
    const createTable: proto.CreateTable = {
      tableName,
      source: sparkFormat(source, "a table"),
      schema: schema && { struct: { fields: columnsToProto(schema) } },
      description,
      options: withServerPaths(withOptions(withOptions({}, options), { path }), this.#compiler.paths, "native"),
    };
    await this.#run({ createTable }, action);
    return new DataFrame(this.#compiler, { kind: "table", name: tableName });
  }

  /** Spark's older name for `createTable` with a path. */
  createExternalTable<S extends Schema = LooseSchema>(
    tableName: string,
    definition: TableDefinition<S> & { readonly path: string },
    action?: ActionOptions,
  ): Promise<DataFrame<S>> {
    return this.createTable(tableName, definition, action);
  }

  /** Gives whether there was such a view. */
  dropTempView(viewName: string, action?: ActionOptions): Promise<boolean> {
    return this.#value({ dropTempView: { viewName } }, action);
  }

  /** Gives whether there was such a view. */
  dropGlobalTempView(viewName: string, action?: ActionOptions): Promise<boolean> {
    return this.#value({ dropGlobalTempView: { viewName } }, action);
  }

  isCached(tableName: string, action?: ActionOptions): Promise<boolean> {
    return this.#value({ isCached: { tableName } }, action);
  }

  async cacheTable(tableName: string, level?: StorageLevel, action?: ActionOptions): Promise<void> {
    return this.#run({ cacheTable: { tableName, storageLevel: level && levelToProto(level) } }, action);
  }

  uncacheTable(tableName: string, action?: ActionOptions): Promise<void> {
    return this.#run({ uncacheTable: { tableName } }, action);
  }

  /** Empties the server's cache, which its other sessions share. */
  clearCache(action?: ActionOptions): Promise<void> {
    return this.#run({ clearCache: {} }, action);
  }

  /** Forgets what Spark has cached of a table, after something else has changed its files. */
  refreshTable(tableName: string, action?: ActionOptions): Promise<void> {
    return this.#run({ refreshTable: { tableName } }, action);
  }

  /** Forgets what Spark has cached of the files under a path. */
  async refreshByPath(path: string, action?: ActionOptions): Promise<void> {
    return this.#run({ refreshByPath: { path: serverPath(path, this.#compiler.paths) } }, action);
  }

  /** Adds to a table the partitions that are in its folder. */
  recoverPartitions(tableName: string, action?: ActionOptions): Promise<void> {
    return this.#run({ recoverPartitions: { tableName } }, action);
  }

  async #rows<Entry>(catalog: proto.Catalog, action?: ActionOptions): Promise<Entry[]> {
    return rowsOf(await during(action, () => this.#compiler.connection.table({ catalog }))) as Entry[];
  }

  async #row<Entry>(catalog: proto.Catalog, action?: ActionOptions): Promise<Entry> {
    return (await this.#rows<Entry>(catalog, action))[0];
  }

  async #value<Value>(catalog: proto.Catalog, action?: ActionOptions): Promise<Value> {
    return Object.values(await this.#row<Record<string, Value>>(catalog, action))[0];
  }

  async #run(catalog: proto.Catalog, action?: ActionOptions): Promise<void> {
    await during(action, () => this.#compiler.connection.table({ catalog }));
  }
}
