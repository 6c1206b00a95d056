import { arrayTwin, functionsByName, groupTwin, resultType } from "../../catalogue/signatures.js";
import { type DataType, t } from "../../catalogue/types.js";
import type { Connection } from "../../connect/connection.js";
import { typeToProto } from "../../connect/data-types.js";
import type * as proto from "../../connect/generated/messages.js";
import { once } from "../../connect/once.js";
import type { StoreOptions } from "../../stores/store-options.js";
import type { Columns, Source, SourceRequest, Tier } from "../tier.js";
import { EvalType, type Factory, pythonType } from "./python-command.js";
import { hasArrowUdfs, type Runtime } from "./runtime.js";
import { openSource } from "./source.js";

/** Runs everything in a Node sidecar, which Spark takes for a Python UDF. */
export class LightweightTier implements Tier {
  readonly groupTwins = true;
  readonly usesHadoop = false;
  readonly tableTwins: boolean;
  readonly register: (name: string) => Promise<void> = once((name) => this.#register(name));

  constructor(
    private readonly connection: Connection,
    private readonly runtime: () => Promise<Runtime>,
  ) {
    this.tableTwins = hasArrowUdfs(connection);
  }

  upload(): Promise<unknown> {
    return this.runtime();
  }

  open(request: SourceRequest, stores: StoreOptions): Promise<Source> {
    return openSource(this, this.connection, request, stores);
  }

  async stage(
    name: string,
    settings: unknown,
    input: proto.Relation,
    columns: readonly string[],
    output: Columns,
    stores: StoreOptions,
  ): Promise<proto.Relation> {
    const request = { name, settings, stores: stores.reveal() };
    return (await this.runtime()).mapPartitions("stage", request, input, columns, output);
  }

  async lateral(
    name: string,
    input: proto.Relation,
    kept: Columns,
    args: readonly string[],
    generated: Columns,
  ): Promise<proto.Relation> {
    return (await this.runtime()).lateral({ name }, input, kept, args, generated);
  }

  async #register(name: string): Promise<void> {
    const declaration = functionsByName.get(name);
    if (!declaration) throw new TypeError(`${name} is not in the catalogue.`);
    const runtime = await this.runtime();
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
      runtime.hasArrowUdfs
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
      if (runtime.hasArrowUdfs) commands.push(udf(name, "arrow_aggregate", EvalType.arrowAggregate));
    }
    await Promise.all(commands.map((command) => this.connection.run(command)));
  }
}
