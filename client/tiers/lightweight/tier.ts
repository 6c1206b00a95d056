import { arrayTwin, functionsByName, groupTwin, resultType } from "../../catalogue/signatures.js";
import { type DataType, t } from "../../catalogue/types.js";
import type { Connection } from "../../connect/connection.js";
import { typeToProto } from "../../connect/data-types.js";
import type * as proto from "../../connect/generated/messages.js";
import { once } from "../../once.js";
import { type Columns, columnReference, type Source, type SourceRequest, type Tier } from "../tier.js";
import { EvalType, type Factory, pythonType } from "./python-command.js";
import { type KnownWorkers, Runtime } from "./runtime.js";
import { openSource } from "./source.js";

/** Runs everything in a Node sidecar, which Spark takes for a Python UDF. */
export class LightweightTier implements Tier {
  readonly groupTwins = true;
  readonly tableTwins: boolean;
  readonly register: (name: string) => Promise<void> = once((name) => this.#register(name));
  readonly #runtime: () => Promise<Runtime>;
  /** Spark 4.0 has no Arrow UDFs, and its pandas UDFs damage BIGINTs and maps, so there calls go row by row. */
  readonly #hasArrowUdfs: boolean;

  constructor(
    private readonly connection: Connection,
    workers: KnownWorkers,
  ) {
    this.#runtime = once(() => Runtime.upload(connection, workers));
    this.#hasArrowUdfs = connection.sparkIsAtLeast(4, 1);
    this.tableTwins = this.#hasArrowUdfs;
  }

  open(request: SourceRequest): Promise<Source> {
    return openSource(this, this.connection, request);
  }

  stage(
    name: string,
    settings: unknown,
    input: proto.Relation,
    columns: readonly string[],
    output: Columns,
  ): Promise<proto.Relation> {
    return this.#mapPartitions("stage", { name, settings }, input, columns, output);
  }

  lateral(
    name: string,
    input: proto.Relation,
    kept: Columns,
    args: readonly string[],
    generated: Columns,
  ): Promise<proto.Relation> {
    const columns = [...kept.map((column) => column.name ?? ""), ...args];
    return this.#mapPartitions("lateral", { name, kept: kept.length }, input, columns, [...kept, ...generated]);
  }

  async #mapPartitions(
    factory: Factory,
    request: { readonly name: string; readonly [key: string]: unknown },
    input: proto.Relation,
    columns: readonly string[],
    output: Columns,
  ): Promise<proto.Relation> {
    const runtime = await this.#runtime();
    // Spark prunes whatever the function does not list as an argument.
    const args = columns.map(columnReference);
    const pythonUdf = {
      ...runtime.function(factory, EvalType.partitions, request),
      outputType: { struct: { fields: output } },
    };
    return {
      mapPartitions: { input, func: { functionName: request.name, deterministic: true, arguments: args, pythonUdf } },
    };
  }

  async #register(name: string): Promise<void> {
    const declaration = functionsByName.get(name);
    if (!declaration) throw new TypeError(`${name} is not in the catalogue.`);
    const runtime = await this.#runtime();
    const returns = resultType(declaration);
    const args = declaration.args.map((arg) => arg.name);
    const udf = (functionName: string, factory: Factory, evalType: number): proto.Command => {
      const made = runtime.function(factory, evalType, { name, args, returns: pythonType(returns) });
      return {
        registerFunction: {
          functionName,
          deterministic: true,
          pythonUdf: { ...made, outputType: typeToProto(returns) },
        },
      };
    };
    const scalar = (functionName: string): proto.Command =>
      this.#hasArrowUdfs
        ? udf(functionName, "arrow_scalar", EvalType.arrowScalar)
        : udf(functionName, "row_scalar", EvalType.rows);
    const table = (row: DataType): proto.Command => {
      const pythonUdtf = {
        ...runtime.function("table_function", EvalType.table, { name }),
        returnType: typeToProto(row),
      };
      return { registerTableFunction: { functionName: name, deterministic: true, pythonUdtf } };
    };

    const commands: proto.Command[] = [];
    if (declaration.kind === "scalar") commands.push(scalar(name));
    if (declaration.kind === "generator") commands.push(scalar(arrayTwin(name)), table(t.struct(declaration.yields)));
    if (declaration.kind === "aggregate") {
      commands.push(scalar(groupTwin(name)));
      if (this.#hasArrowUdfs) commands.push(udf(name, "arrow_aggregate", EvalType.arrowAggregate));
    }
    await Promise.all(commands.map((command) => this.connection.run(command)));
  }
}
