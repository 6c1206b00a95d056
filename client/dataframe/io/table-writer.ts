import type { Schema } from "../../catalogue/types.js";
import { type ActionOptions, during } from "../../connect/action.js";
import type * as proto from "../../connect/generated/messages.js";
import type { Compiler } from "../../plan/compiler.js";
import type { Expression } from "../../plan/expressions.js";
import type { Relation } from "../../plan/relations.js";
import { quoteName } from "../../sql/tokens.js";
import { type Condition, conditionNode, expressions, type Key } from "../selection.js";
import type { ColumnName } from "../typing.js";
import {
  type GivenOptions,
  type OptionValue,
  type TextOptions,
  withOptions,
  withServerPaths,
} from "./option-values.js";
import { sparkFormat } from "./spark-format.js";

interface TableSettings {
  readonly provider?: string;
  readonly options: TextOptions;
  readonly tableProperties?: TextOptions;
  readonly partitions?: readonly Expression[];
  readonly clusteringColumns?: readonly string[];
}

/** Writes a frame to a table, matching columns by name. Each method gives a new writer. */
export class DataFrameWriterV2<S extends Schema> {
  readonly #compiler: Compiler;
  readonly #relation: Relation;
  readonly #table: string;
  readonly #settings: TableSettings;

  /** @internal */
  constructor(compiler: Compiler, relation: Relation, table: string, settings: TableSettings = { options: {} }) {
    this.#compiler = compiler;
    this.#relation = relation;
    this.#table = table;
    this.#settings = settings;
  }

  /** The format of a new table. */
  using(provider: string): DataFrameWriterV2<S> {
    return this.#with({ provider: sparkFormat(provider, "a table") });
  }

  option(name: string, value: OptionValue): DataFrameWriterV2<S> {
    return this.options({ [name]: value });
  }

  options(options: GivenOptions): DataFrameWriterV2<S> {
    return this.#with({ options: withOptions(this.#settings.options, options) });
  }

  /** A property of a new table. */
  tableProperty(name: string, value: NonNullable<OptionValue>): DataFrameWriterV2<S> {
    return this.#with({ tableProperties: { ...this.#settings.tableProperties, [name]: String(value) } });
  }

  /** Partitions a new table by columns, or by `F.years`, `F.months`, `F.days`, `F.hours` or `F.bucket` of them. */
  partitionedBy(...keys: readonly Key<S>[]): DataFrameWriterV2<S> {
    return this.#with({ partitions: expressions<S>(keys) });
  }

  /** Has a new table keep rows with like values of these columns together, if its format can. */
  clusterBy(...names: readonly ColumnName<S>[]): DataFrameWriterV2<S> {
    return this.#with({ clusteringColumns: names.map(quoteName) });
  }

  create(action?: ActionOptions): Promise<void> {
    return this.#write("MODE_CREATE", action);
  }

  /** Replaces a table that exists: its rows, its columns and its settings. */
  replace(action?: ActionOptions): Promise<void> {
    return this.#write("MODE_REPLACE", action);
  }

  createOrReplace(action?: ActionOptions): Promise<void> {
    return this.#write("MODE_CREATE_OR_REPLACE", action);
  }

  append(action?: ActionOptions): Promise<void> {
    return this.#write("MODE_APPEND", action);
  }

  /** Replaces the table's rows for which a condition, which may be SQL, is true. */
  async overwrite(condition: Condition<S>, action?: ActionOptions): Promise<void> {
    return this.#write("MODE_OVERWRITE", action, conditionNode(condition));
  }

  /** Replaces each partition for which the frame has a row. */
  overwritePartitions(action?: ActionOptions): Promise<void> {
    return this.#write("MODE_OVERWRITE_PARTITIONS", action);
  }

  #write(mode: proto.WriteOperationV2_Mode, action?: ActionOptions, condition?: Expression): Promise<void> {
    const compiler = this.#compiler;
    const { options, partitions = [], ...settings } = this.#settings;
    return during(action, async () => {
      const writeOperationV2: proto.WriteOperationV2 = {
        ...settings,
        mode,
        tableName: this.#table,
        options: withServerPaths(options, compiler.paths, "native"),
        partitioningColumns: await compiler.expressions(partitions),
        overwriteCondition: condition && (await compiler.expressions([condition]))[0],
        input: await compiler.compile(this.#relation),
      };
      await compiler.connection.run({ writeOperationV2 });
    });
  }

  #with(changes: Partial<TableSettings>): DataFrameWriterV2<S> {
    return new DataFrameWriterV2(this.#compiler, this.#relation, this.#table, { ...this.#settings, ...changes });
  }
}
