import type { Schema } from "../../catalogue/types.js";
import { type ActionOptions, during } from "../../connect/action.js";
import type * as proto from "../../connect/generated/messages.js";
import { GbxError } from "../../errors.js";
import type { Compiler } from "../../plan/compiler.js";
import type { Relation } from "../../plan/relations.js";
import {
  type GivenOptions,
  type OptionValue,
  serverPath,
  type TextOptions,
  withOptions,
  withServerPaths,
} from "../io/option-values.js";
import { sparkFormat } from "../io/spark-format.js";
import type { ColumnName } from "../typing.js";
import { StreamingQuery } from "./query.js";
import { type Trigger, triggerToProto } from "./trigger.js";

/** What each batch writes: the rows that are final, all the rows, or those that changed. */
export type OutputMode = "append" | "complete" | "update";

type StreamSettings = proto.WriteStreamOperationStart & { readonly options: TextOptions };

/** Starts a query that writes a stream. Each method gives a new writer. */
export class DataStreamWriter<S extends Schema> {
  readonly #compiler: Compiler;
  readonly #relation: Relation;
  readonly #settings: StreamSettings;

  /** @internal */
  constructor(compiler: Compiler, relation: Relation, settings: StreamSettings = { options: {} }) {
    this.#compiler = compiler;
    this.#relation = relation;
    this.#settings = settings;
  }

  /** One of Spark's own formats, such as `parquet`, `kafka` or `memory`. */
  format(format: string): DataStreamWriter<S> {
    return this.#with({ format: sparkFormat(format, "a stream") });
  }

  /** Default: `append`. */
  outputMode(outputMode: OutputMode): DataStreamWriter<S> {
    return this.#with({ outputMode });
  }

  /** A name that no other active query has. The format `memory` makes a view of that name. */
  queryName(queryName: string): DataStreamWriter<S> {
    return this.#with({ queryName });
  }

  /** Default: each batch as soon as the one before it is done. */
  trigger(trigger: Trigger): DataStreamWriter<S> {
    const fields = triggerToProto(trigger);
    const { connection } = this.#compiler;
    // An older server would ignore it.
    if (trigger.realTime !== undefined && !connection.sparkIsAtLeast(4, 2)) {
      throw new GbxError(
        `The trigger realTime needs Spark 4.2, and the server has ${connection.sparkVersion}. Use processingTime.`,
      );
    }
    return this.#with(fields);
  }

  /** Gives each value of these columns a folder of its own. */
  partitionBy(...names: readonly ColumnName<S>[]): DataStreamWriter<S> {
    return this.#with({ partitioningColumnNames: names });
  }

  /** Has a table keep rows with like values of these columns together, if its format can. */
  clusterBy(...names: readonly ColumnName<S>[]): DataStreamWriter<S> {
    return this.#with({ clusteringColumnNames: names });
  }

  option(name: string, value: OptionValue): DataStreamWriter<S> {
    return this.options({ [name]: value });
  }

  options(options: GivenOptions): DataStreamWriter<S> {
    return this.#with({ options: withOptions(this.#settings.options, options) });
  }

  /** Starts writing to a folder or, for a format such as `kafka` or `memory`, to what the settings name. */
  async start(path?: string, action?: ActionOptions): Promise<StreamingQuery> {
    return this.#start({ path: path === undefined ? path : serverPath(path, this.#compiler.paths) }, action);
  }

  /** Starts writing to a table, and creates it if need be. */
  toTable(name: string, action?: ActionOptions): Promise<StreamingQuery> {
    return this.#start({ tableName: name }, action);
  }

  #start(target: Pick<StreamSettings, "path" | "tableName">, action?: ActionOptions): Promise<StreamingQuery> {
    const { connection, paths } = this.#compiler;
    return during(action, async () => {
      const options = withServerPaths(this.#settings.options, paths, "native");
      const input = await this.#compiler.compile(this.#relation);
      const response = await connection.run({
        writeStreamOperationStart: { ...this.#settings, ...target, options, input },
      });
      const { queryId, name } = response.writeStreamOperationStartResult ?? {};
      return new StreamingQuery(connection, { id: queryId, name });
    });
  }

  #with(changes: proto.WriteStreamOperationStart): DataStreamWriter<S> {
    return new DataStreamWriter(this.#compiler, this.#relation, { ...this.#settings, ...changes });
  }
}
