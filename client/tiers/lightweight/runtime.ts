import type { Connection } from "../../connect/connection.js";
import type * as proto from "../../connect/generated/messages.js";
import { GbxError } from "../../errors.js";
import { OLDEST_GLIBC } from "../../local/packages.js";
import type { Shipments } from "../shipments.js";
import { type Columns, columnReference } from "../tier.js";
import type { Adapter } from "./adapter.js";
import { EvalType, type Factory, pickledCall } from "./python-command.js";
import type { Survey } from "./survey.js";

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

/** The adapter and the sidecar, uploaded to a session, with Node if the workers lack it. */
export class Runtime {
  private constructor(
    private readonly pythonVersion: string,
    private readonly node: string | undefined,
    readonly hasArrowUdfs: boolean,
  ) {}

  static async upload(adapter: Adapter, workers: KnownWorkers, shipments: Shipments): Promise<Runtime> {
    await adapter.upload();
    const version = workers.pythonVersion ?? (await equip(await adapter.survey(), shipments));
    return new Runtime(version, workers.node, hasArrowUdfs(adapter.connection));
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
}

/** Gives the workers' version of Python. */
async function equip(
  { pythonVersion, platform, glibc, hasNode, packages }: Survey,
  shipments: Shipments,
): Promise<string> {
  const missing = Object.keys(packages).filter((name) => packages[name] === null);
  if (missing.length > 0) {
    throw new GbxError(
      `The workers' Python ${pythonVersion} lacks ${missing.join(" and ")}, which the lightweight tier and UDFs need. ` +
        `Run "pip install ${missing.join(" ")}" there, or use the heavyweight tier.`,
    );
  }
  const isOld = glibc !== "" && glibc.localeCompare(OLDEST_GLIBC, "en", { numeric: true }) < 0;
  // Naming platforms says that the machines differ, and so the one that was asked proves nothing.
  if (!hasNode || process.env.GBX_WORKER_PLATFORMS) {
    await shipments.ship("node", isOld ? `${platform} with glibc ${glibc}` : platform);
  }
  return pythonVersion;
}
