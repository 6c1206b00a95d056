import type { Connection } from "../../connect/connection.js";
import { SparkError } from "../../connect/errors.js";
import type * as proto from "../../connect/generated/messages.js";
import { readBuilt } from "../built.js";
import { type Columns, columnReference } from "../tier.js";
import { EvalType, type Factory, pickledCall } from "./python-command.js";

/** What the client knows of the workers without asking. */
export interface KnownWorkers {
  readonly pythonVersion?: string;
  /** A Node binary that they can run. */
  readonly node?: string;
}

interface Request {
  readonly name: string;
  readonly deterministic?: boolean;
  readonly [key: string]: unknown;
}

/** Spark 4.0 has no Arrow UDFs, and its pandas UDFs damage BIGINTs and maps, so there calls go row by row. */
export const hasArrowUdfs = (connection: Connection): boolean => connection.sparkIsAtLeast(4, 1);

const LIKELY_PYTHON = "3.12";

/** The adapter and the sidecar, uploaded to a session. */
export class Runtime {
  private constructor(
    private readonly pythonVersion: string,
    private readonly node: string | undefined,
    readonly hasArrowUdfs: boolean,
  ) {}

  static async upload(connection: Connection, workers: KnownWorkers): Promise<Runtime> {
    const zip = await readBuilt("udf-runtime.zip", "setup");
    await connection.upload(`pyfiles/${zip.name}`, zip.content);
    const version =
      workers.pythonVersion ?? (await new Runtime(LIKELY_PYTHON, undefined, false).#workersPython(connection));
    return new Runtime(version, workers.node, hasArrowUdfs(connection));
  }

  /** What Spark needs to have one of the adapter's factories make a function. */
  function(
    factory: Factory,
    evalType: number,
    request: object,
  ): Pick<proto.PythonUDF, "evalType" | "command" | "pythonVer"> {
    const command = pickledCall("gbx_bridge.factories", factory, JSON.stringify({ ...request, node: this.node }));
    return { evalType, command, pythonVer: this.pythonVersion };
  }

  mapPartitions(
    factory: Factory,
    request: Request,
    input: proto.Relation,
    columns: readonly string[],
    output: Columns,
  ): proto.Relation {
    const { name: functionName, deterministic = true } = request;
    const pythonUdf = {
      ...this.function(factory, EvalType.partitions, request),
      outputType: { struct: { fields: output } },
    };
    // Spark prunes whatever the function does not list as an argument.
    return {
      mapPartitions: {
        input,
        func: { functionName, deterministic, arguments: columns.map(columnReference), pythonUdf },
      },
    };
  }

  /** As `Tier.lateral`. */
  lateral(
    request: Request,
    input: proto.Relation,
    kept: Columns,
    args: readonly string[],
    generated: Columns,
  ): proto.Relation {
    const columns = [...kept.map((column) => column.name ?? ""), ...args];
    return this.mapPartitions("lateral", { ...request, kept: kept.length }, input, columns, [...kept, ...generated]);
  }

  /** Workers refuse a function made for another minor version, and name their own in the refusal. */
  async #workersPython(connection: Connection): Promise<string> {
    const pythonUdf = { ...this.function("probe", EvalType.rows, {}), outputType: { boolean: {} } };
    const probe = { commonInlineUserDefinedFunction: { functionName: "gbx_probe", pythonUdf } };
    const input = { range: { end: 1n, step: 1n, numPartitions: 1 } };
    try {
      await connection.table({ project: { input, expressions: [probe] } });
      return this.pythonVersion;
    } catch (error) {
      const found =
        error instanceof SparkError && /worker has different version:? \(?(\d+)[., ]+(\d+)/.exec(error.serverMessage);
      if (!found) throw error;
      return `${found[1]}.${found[2]}`;
    }
  }
}
