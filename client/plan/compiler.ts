/** From plan nodes to protocol messages, for one session. */

import type { Table } from "apache-arrow";
import { formatNamed } from "../catalogue/formats.js";
import { functionsByName } from "../catalogue/signatures.js";
import type { Connection } from "../connect/connection.js";
import { columnsToProto, schemaFromProto } from "../connect/data-types.js";
import type * as proto from "../connect/generated/messages.js";
import { once, type Shared } from "../connect/once.js";
import { type RewriteContext, rewriteSql } from "../sql/rewrite.js";
import { quoteName } from "../sql/tokens.js";
import { StoreOptions } from "../stores/store-options.js";
import { type Stores, storesOf } from "../stores/stores.js";
import type { GdalSupply } from "../tiers/gdal-supply.js";
import type { Udfs } from "../tiers/lightweight/udfs.js";
import type { Source, SourceRequest, Tier } from "../tiers/tier.js";
import type { Udf } from "../udf/definition.js";
import { compileExpression, compileOrder } from "./compile-expression.js";
import { compileLateral } from "./compile-lateral.js";
import { compileStep } from "./compile-step.js";
import { conformColumns } from "./conform.js";
import { column, columnsRead, type Expression, type Needed, onlyNeeded } from "./expressions.js";
import { checkOptions } from "./options.js";
import type { Paths } from "./paths.js";
import { type LeafRelation, orderedSource, type Relation, type SourceRelation, type SqlRelation } from "./relations.js";

const SPARK_FILE_FORMATS = new Set(["parquet", "orc", "csv", "json", "text", "xml", "avro", "binaryfile", "delta"]);

/** The scheme of where SQL puts a table, which Spark may have to read itself. */
const TABLE_PLACE = /\b(?:LOCATION|DIRECTORY|path['"]?\s*=?)\s*['"](\w+:\/\/)/gi;

/** What a session keeps of the nodes that it has met. */
class Memory {
  readonly sources = new WeakMap<SourceRelation, Shared<Source>>();
  readonly statements = new WeakMap<SqlRelation, Shared<proto.Relation>>();
  readonly leaves = new WeakMap<LeafRelation, Shared<proto.Relation>>();
  /** Spark finds cached rows by their plan, so a cached node must compile to the same one whatever is needed of it. */
  readonly persisted = new WeakMap<Relation, proto.Relation>();
  views = 0;
}

/** What a session works with. */
export interface Services {
  readonly connection: Connection;
  readonly tier: Tier;
  readonly paths: Paths;
  readonly udfs: Udfs;
  readonly gdal: GdalSupply;
  readonly stores: Stores;
  /** The readers are plans themselves, and so stand above the compiler. */
  openSource(compiler: Compiler, request: SourceRequest): Promise<Source>;
}

export class Compiler {
  readonly connection: Connection;
  readonly tier: Tier;
  readonly paths: Paths;
  readonly udfs: Udfs;
  readonly gdal: GdalSupply;
  readonly stores: Stores;
  /** Files are listed, and a statement is run, once for each frame however often it is used. */
  readonly source: (node: SourceRelation) => Promise<Source>;
  readonly statement: (node: SqlRelation) => Promise<proto.Relation>;
  readonly #leaf: (node: LeafRelation) => Promise<proto.Relation>;
  /** Out of reach of `util.inspect`, since a statement may hold credentials. */
  readonly #memory: Memory;
  readonly #services: Services;

  constructor(
    services: Services,
    /** Every stage that this compiles gets them. */
    readonly storeOptions = StoreOptions.none,
    memory = new Memory(),
  ) {
    this.connection = services.connection;
    this.tier = services.tier;
    this.paths = services.paths;
    this.udfs = services.udfs;
    this.gdal = services.gdal;
    this.stores = services.stores;
    this.#services = services;
    this.#memory = memory;
    this.source = once(
      async (node) => services.openSource(await this.reaching(node.paths, node.stores ?? storeOptions), node),
      memory.sources,
    );
    this.statement = once((node) => this.#runSql(node), memory.statements);
    this.#leaf = once(async (node) => node.make(this.connection), memory.leaves);
  }

  /** A compiler of the same session, for a job whose stages read or write `paths`, which may be in object stores. */
  async reaching(paths: readonly string[], options = StoreOptions.none): Promise<Compiler> {
    if (storesOf(paths).length > 0 && this.tier.usesHadoop) await this.stores.ensureConnectors(paths);
    return new Compiler(this.#services, options, this.#memory);
  }

  /**
   * Spark cannot prune columns through a step that runs outside it, so `needed` says which of the node's columns the
   * steps above it read. The result may have others too.
   */
  async compile(node: Relation, needed: Needed = "all"): Promise<proto.Relation> {
    return this.#memory.persisted.get(node) ?? this.#prepared((context) => this.#compile(node, needed, context));
  }

  async expressions(nodes: readonly Expression[]): Promise<proto.Expression[]> {
    return this.#prepared((context) => nodes.map((expression) => compileExpression(expression, context)));
  }

  async columns(node: Relation): Promise<readonly proto.DataType_StructField[]> {
    return this.connection.columns(await this.compile(node));
  }

  async table(node: Relation): Promise<Table> {
    return this.connection.table(await this.compile(node));
  }

  async createView(name: string, node: Relation, { replace = true, isGlobal = false } = {}): Promise<void> {
    await this.connection.run({ createDataframeView: { input: await this.compile(node), name, replace, isGlobal } });
  }

  async persist(node: Relation, storageLevel: proto.StorageLevel): Promise<void> {
    const relation = await this.compile(node);
    await this.connection.analyze({ persist: { relation, storageLevel } });
    this.#memory.persisted.set(node, relation);
  }

  async unpersist(node: Relation, blocking: boolean): Promise<void> {
    await this.connection.analyze({ unpersist: { relation: await this.compile(node), blocking } });
    this.#memory.persisted.delete(node);
  }

  /** Registers a `gbx` function, and installs GDAL if it needs that. */
  async prepareFunction(name: string): Promise<void> {
    const build = functionsByName.get(name)?.needsGdal;
    await Promise.all([this.tier.register(name), build && this.gdal.ensure(build)]);
  }

  /** Builds something, then registers the functions and makes the views that it turned out to use. */
  async #prepared<R>(build: (context: RewriteContext) => Promise<R> | R): Promise<R> {
    const functions = new Set<string | Udf>();
    const views = new Map<string, SourceRelation>();
    const sparkPaths: string[] = [];
    const result = await build({
      groupTwins: this.tier.groupTwins,
      tableTwins: this.tier.tableTwins,
      udfNamed: (name) => this.udfs.named(name),
      use: (name, udf) => functions.add(udf ?? name),
      source: (name, path, isTable, given = {}) => {
        const format = formatNamed(name);
        if (!format) {
          const isFile = isTable && SPARK_FILE_FORMATS.has(name.toLowerCase());
          if (isFile) sparkPaths.push(path);
          return isFile ? `${name}.${quoteName(this.paths.pattern(path))}` : undefined;
        }
        const view = `gbx_source_${++this.#memory.views}`;
        const [stores, others] = StoreOptions.split(given);
        const options = checkOptions(format, "read", others);
        views.set(view, { kind: "source", format, paths: [this.paths.exact(path)], options, stores });
        return view;
      },
    });
    await Promise.all([
      ...[...functions].map((used) => (typeof used === "string" ? this.prepareFunction(used) : this.udfs.use(used))),
      ...[...functions].map((used) => typeof used !== "string" && used.needsGdal && this.gdal.ensure(used.needsGdal)),
      sparkPaths.length > 0 && this.stores.ensureConnectors(sparkPaths),
      ...[...views].map(([name, source]) => this.createView(name, source)),
    ]);
    return result;
  }

  async #runSql({ text, parameters }: SqlRelation): Promise<proto.Relation> {
    const input = await this.#prepared((context): proto.Relation => {
      const query = rewriteSql(text, context);
      const values = Object.entries(parameters).map(
        ([name, value]) => [name, compileExpression(value, context)] as const,
      );
      return Array.isArray(parameters)
        ? { sql: { query, posArguments: values.map(([, value]) => value) } }
        : { sql: { query, namedArguments: Object.fromEntries(values) } };
    });
    // By now the paths of `gbx` formats are gone from the text.
    await this.stores.ensureConnectors([...(input.sql?.query ?? "").matchAll(TABLE_PLACE)].map(([, scheme]) => scheme));
    return (await this.connection.run({ sqlCommand: { input } })).sqlCommandResult?.relation ?? input;
  }

  async #compile(node: Relation, needed: Needed, context: RewriteContext): Promise<proto.Relation> {
    const compiled = (expression: Expression): proto.Expression => compileExpression(expression, context);

    switch (node.kind) {
      case "sql":
        return this.statement(node);
      case "source": {
        const source = await this.source(node);
        return source.read(onlyNeeded(source.fields, needed));
      }
      case "leaf":
        return this.#leaf(node);
      case "table":
        return { read: { namedTable: { unparsedIdentifier: node.name } } };
      case "range":
        return { range: { start: node.start, end: node.end, step: node.step, numPartitions: node.partitions } };
      case "union": {
        const inputs = await Promise.all(node.inputs.map((input) => this.compile(input)));
        return inputs.reduce((leftInput, rightInput) => ({
          setOp: { leftInput, rightInput, setOpType: "SET_OP_TYPE_UNION", isAll: true },
        }));
      }
      case "stage": {
        const { stage, settings, columns } = node;
        return this.tier.stage(
          stage.name,
          settings,
          await this.compile(node.input),
          columns,
          columnsToProto(stage.yields),
          this.storeOptions,
        );
      }
      case "conform": {
        const input = await this.compile(node.input, columnsRead(Object.keys(node.schema).map(column)));
        const actual = schemaFromProto(await this.connection.columns(input));
        const owner = orderedSource(node.input)?.paths.join(", ") ?? "The frame";
        return { project: { input, expressions: conformColumns(node.schema, actual, owner).map(compiled) } };
      }
      case "lateral":
        return compileLateral(this, node.input, node.generator, needed);
      default:
        return compileStep(node, needed, {
          relation: (input, wanted) => this.compile(input, wanted),
          expression: compiled,
          order: (key) => compileOrder(key, context),
        });
    }
  }
}
