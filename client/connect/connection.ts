import { type RecordBatch, Table, tableFromIPC } from "apache-arrow";
import { type ActionOptions, currentAction, type Progress } from "./action.js";
import { uploadArtifact } from "./artifacts.js";
import { Channel } from "./channel.js";
import type { Endpoint } from "./endpoint.js";
import type * as proto from "./generated/messages.js";

/** One session on a server, in terms of protocol plans and Arrow tables. */
export class Connection {
  readonly #channel: Channel;

  private constructor(
    channel: Channel,
    readonly sparkVersion: string,
    readonly serverSessionId: string,
  ) {
    this.#channel = channel;
  }

  static async open(endpoint: Endpoint): Promise<Connection> {
    const channel = new Channel(endpoint);
    try {
      const { sparkVersion, serverSideSessionId = "" } = await channel.analyze({ sparkVersion: {} });
      return new Connection(channel, sparkVersion?.version ?? "", serverSideSessionId);
    } catch (error) {
      await channel.close();
      throw error;
    }
  }

  sparkIsAtLeast(major: number, minor: number): boolean {
    const [hasMajor, hasMinor] = this.sparkVersion.split(".").map((part) => Number.parseInt(part, 10));
    return hasMajor > major || (hasMajor === major && hasMinor >= minor);
  }

  async columns(relation: proto.Relation): Promise<readonly proto.DataType_StructField[]> {
    const { schema } = await this.#channel.analyze({ schema: { plan: { root: relation } } });
    return schema?.schema?.struct?.fields ?? [];
  }

  analyze(request: proto.AnalyzePlanRequest): Promise<proto.AnalyzePlanResponse> {
    return this.#channel.analyze(request);
  }

  config(operation: proto.ConfigRequest_Operation): Promise<proto.ConfigResponse> {
    return this.#channel.config({ operation });
  }

  /** Runs a plan, and gives the server's responses as they come. */
  async *responses(
    plan: proto.Plan,
    options: ActionOptions = currentAction(),
  ): AsyncGenerator<proto.ExecutePlanResponse> {
    for await (const response of this.#channel.execute(plan)) {
      if (response.executionProgress) options.onProgress?.(progressOf(response.executionProgress));
      yield response;
    }
  }

  /** Runs a relation, and gives its result as it comes. There is always one batch, so that an empty result has a schema. */
  async *batches(relation: proto.Relation, options: ActionOptions = currentAction()): AsyncGenerator<RecordBatch> {
    for await (const { arrowBatch } of this.responses({ root: relation }, options)) {
      // The copy starts the buffers on multiples of 8, so that typed arrays can view them.
      if (arrowBatch?.data) yield* tableFromIPC(new Uint8Array(arrowBatch.data)).batches;
    }
  }

  async table(relation: proto.Relation): Promise<Table> {
    const batches: RecordBatch[] = [];
    for await (const batch of this.batches(relation)) batches.push(batch);
    return new Table(batches);
  }

  /** Runs a command, and gives the response that holds its result, if it has one. */
  async run(command: proto.Command): Promise<proto.ExecutePlanResponse> {
    let merged: proto.ExecutePlanResponse = {};
    for await (const response of this.responses({ command })) merged = { ...merged, ...response };
    return merged;
  }

  /** How many tasks the server runs at once, which is how many partitions it gives a range. */
  async cores(): Promise<number> {
    const table = await this.table({
      sql: { query: "SELECT spark_partition_id() + 1 FROM range(65536) WHERE id = 65535" },
    });
    return table.getChildAt(0)?.get(0);
  }

  upload(name: string, content: Uint8Array): Promise<void> {
    return uploadArtifact(this.#channel, name, content);
  }

  close(): Promise<void> {
    return this.#channel.close();
  }
}

function progressOf({ stages = [] }: proto.ExecutePlanResponse_ExecutionProgress): Progress {
  let completedTasks = 0;
  let totalTasks = 0;
  for (const { numTasks = 0n, numCompletedTasks = 0n, done } of stages) {
    completedTasks += Number(done ? numTasks : numCompletedTasks);
    totalTasks += Number(numTasks);
  }
  return { completedTasks, totalTasks };
}
