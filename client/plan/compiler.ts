/** From plan nodes to protocol messages, for one session. */

import type { Table } from "apache-arrow";
import { formatNamed } from "../catalogue/formats.js";
import { functionsByName } from "../catalogue/signatures.js";
import { typeName } from "../catalogue/types.js";
import type { Connection, ProgressListener } from "../connect/connection.js";
import { columnsToProto, schemaFromProto } from "../connect/data-types.js";
import type * as proto from "../connect/generated/messages.js";
import { once } from "../once.js";
import { type RewriteContext, rewriteSql } from "../sql/rewrite.js";
import { quoteName } from "../sql/tokens.js";
import type { Source, Tier } from "../tiers/tier.js";
import { compileExpression, compileOrder } from "./compile-expression.js";
import { conformColumns } from "./conform.js";
import { alias, column, columnsRead, type Expression, type Needed, onlyNeeded, withoutColumns } from "./expressions.js";
import { checkOptions } from "./options.js";
import type { Paths } from "./paths.js";
import { orderedSource, type Relation, type SourceRelation, type SqlRelation } from "./relations.js";

const SPARK_FILE_FORMATS = new Set(["parquet", "orc", "csv", "json", "text", "xml", "avro", "binaryfile", "delta"]);

export class Compiler {
  /** Files are listed, and a statement is run, once for each frame however often it is used. */
  readonly source: (node: SourceRelation) => Promise<Source> = once((node) => this.tier.open(node), new WeakMap());
  readonly statement: (node: SqlRelation) => Promise<proto.Relation> = once(
    (node) => this.#runSql(node),
    new WeakMap(),
  );
  #views = 0;

  constructor(
    readonly connection: Connection,
    readonly tier: Tier,
    readonly paths: Paths,
  ) {}

  /**
   * Spark cannot prune columns through a step that runs outside it, so `needed` says which of the node's columns the
   * steps above it read. The result may have others too.
   */
  async compile(node: Relation, needed: Needed = "all"): Promise<proto.Relation> {
    return this.#prepared((context) => this.#compile(node, needed, context));
  }

  async columns(node: Relation): Promise<readonly proto.DataType_StructField[]> {
    return this.connection.columns(await this.compile(node));
  }

  async table(node: Relation, onProgress?: ProgressListener): Promise<Table> {
    return this.connection.table(await this.compile(node), onProgress);
  }

  async createView(name: string, node: Relation): Promise<void> {
    await this.connection.run({ createDataframeView: { input: await this.compile(node), name, replace: true } });
  }

  /** Builds something, then registers the functions and makes the views that it turned out to use. */
  async #prepared<R>(build: (context: RewriteContext) => Promise<R> | R): Promise<R> {
    const functions = new Set<string>();
    const views = new Map<string, SourceRelation>();
    const result = await build({
      groupTwins: this.tier.groupTwins,
      tableTwins: this.tier.tableTwins,
      use: (name) => functions.add(name),
      source: (name, path, isTable) => {
        const format = formatNamed(name);
        if (!format) {
          const isFile = isTable && SPARK_FILE_FORMATS.has(name.toLowerCase());
          return isFile ? `${name}.${quoteName(this.paths.pattern(path))}` : undefined;
        }
        const view = `gbx_source_${++this.#views}`;
        const options = checkOptions(format, "read", {});
        views.set(view, { kind: "source", format, paths: [this.paths.exact(path)], options });
        return view;
      },
    });
    await Promise.all([
      ...[...functions].map((name) => this.tier.register(name)),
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
    return (await this.connection.run({ sqlCommand: { input } })) ?? input;
  }

  async #compile(node: Relation, needed: Needed, context: RewriteContext): Promise<proto.Relation> {
    const compiled = (expression: Expression): proto.Expression => compileExpression(expression, context);
    const below = (input: Relation, used: readonly Expression[], passed?: Needed): Promise<proto.Relation> =>
      this.compile(input, columnsRead(used, passed));

    switch (node.kind) {
      case "sql":
        return this.statement(node);
      case "source": {
        const source = await this.source(node);
        return source.read(onlyNeeded(source.fields, needed));
      }
      case "read": {
        const columns = Object.entries(node.schema ?? {}).map(([name, type]) => `${quoteName(name)} ${typeName(type)}`);
        const { format, paths, options } = node;
        return { read: { dataSource: { format, paths, options, schema: columns.join(", ") || undefined } } };
      }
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
      case "project":
        return { project: { input: await below(node.input, node.columns), expressions: node.columns.map(compiled) } };
      case "withColumn": {
        const input = await below(node.input, [node.value], withoutColumns(needed, [node.name]));
        return { withColumns: { input, aliases: [{ expr: compiled(node.value), name: [node.name] }] } };
      }
      case "drop":
        return { drop: { input: await below(node.input, [], needed), columnNames: node.names } };
      case "filter":
        return {
          filter: { input: await below(node.input, [node.condition], needed), condition: compiled(node.condition) },
        };
      case "aggregate":
        return {
          aggregate: {
            input: await below(node.input, [...node.groups, ...node.results]),
            groupType: "GROUP_TYPE_GROUPBY",
            groupingExpressions: node.groups.map(compiled),
            aggregateExpressions: node.results.map(compiled),
          },
        };
      case "sort": {
        const order = node.order.map((key) => compileOrder(key, context));
        return { sort: { input: await below(node.input, node.order, needed), order, isGlobal: node.global } };
      }
      case "limit":
        return { limit: { input: await below(node.input, [], needed), limit: node.count } };
      case "repartition": {
        const input = await below(node.input, node.by, needed);
        const numPartitions = node.partitions;
        if (node.by.length === 0) return { repartition: { input, numPartitions, shuffle: true } };
        return { repartitionByExpression: { input, partitionExprs: node.by.map(compiled), numPartitions } };
      }
      case "stage": {
        const { stage, settings, columns } = node;
        return this.tier.stage(
          stage.name,
          settings,
          await this.compile(node.input),
          columns,
          columnsToProto(stage.yields),
        );
      }
      case "conform": {
        const input = await below(node.input, Object.keys(node.schema).map(column));
        const actual = schemaFromProto(await this.connection.columns(input));
        const owner = orderedSource(node.input)?.paths.join(", ") ?? "The frame";
        return { project: { input, expressions: conformColumns(node.schema, actual, owner).map(compiled) } };
      }
      case "lateral":
        return this.#lateral(node, needed);
    }
  }

  /** A generator's columns replace the input's columns of the same names. */
  async #lateral(
    { input, generator }: Extract<Relation, { kind: "lateral" }>,
    needed: Needed,
  ): Promise<proto.Relation> {
    const declaration = functionsByName.get(generator.name);
    if (declaration?.kind !== "generator") throw new TypeError(`${generator.name} is not a generator.`);
    const generated = Object.keys(declaration.yields);
    const wanted = withoutColumns(needed, generated);
    const rows = await this.compile(input, columnsRead(generator.args, wanted));
    const others = (await this.connection.columns(rows)).filter(
      ({ name = "" }) => !generated.includes(name.toLowerCase()),
    );
    const kept = onlyNeeded(others, wanted);

    const args = generator.args.map((_, index) => `gbx_argument_${index}`);
    const columns = [
      ...kept.map(({ name = "" }) => column(name)),
      ...generator.args.map((arg, i) => alias(arg, args[i])),
    ];
    const expressions = await this.#prepared((context) => columns.map((value) => compileExpression(value, context)));
    return this.tier.lateral(
      generator.name,
      { project: { input: rows, expressions } },
      kept,
      args,
      columnsToProto(declaration.yields),
    );
  }
}
