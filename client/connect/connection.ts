import { type RecordBatch, Table } from "apache-arrow";
import { type ActionOptions, currentAction, type Progress } from "./action.js";
import { BatchDecoder } from "./arrow-batches.js";
import { uploadArtifact } from "./artifacts.js";
import { Channel, type Patience } from "./channel.js";
import type { Endpoint } from "./endpoint.js";
import { Execution } from "./execution.js";
import type * as proto from "./generated/messages.js";

export const DEFAULT_RETRY_MS = 120_000;

/** What another connection needs to go on with a session. */
export interface SessionMark {
  readonly sessionId: string;
  readonly serverSessionId: string;
  /** The names of its artifacts. */
  readonly uploads: readonly string[];
}

/** One session on a server, in terms of protocol plans and Arrow tables. */
export class Connection {
  readonly #channel: Channel;
  readonly #uploads: Set<string>;
  /** Hears of each query's failure, and says whether it has removed the cause. The query then runs again. */
  remedy?: (error: unknown) => Promise<boolean>;

  private constructor(
    channel: Channel,
    readonly sparkVersion: string,
    readonly serverSessionId: string,
    readonly databricks: Endpoint["databricks"],
    private readonly inherited: readonly string[],
  ) {
    this.#channel = channel;
    this.#uploads = new Set(inherited);
  }

  /** A server that has forgotten the `resumed` session begins an empty one, which has another `serverSessionId`. */
  static async open(
    endpoint: Endpoint,
    patience: Patience = { retryForMs: DEFAULT_RETRY_MS },
    resumed?: SessionMark,
  ): Promise<Connection> {
    const channel = new Channel(endpoint, patience, resumed?.sessionId);
    try {
      const { sparkVersion, serverSideSessionId } = await channel.ask("AnalyzePlan", [{ sparkVersion: {} }]);
      channel.bind(serverSideSessionId);
      return new Connection(
        channel,
        sparkVersion?.version ?? "",
        serverSideSessionId ?? "",
        endpoint.databricks,
        resumed?.uploads ?? [],
      );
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
    const { schema } = await this.analyze({ schema: { plan: { root: relation } } });
    return schema?.schema?.struct?.fields ?? [];
  }

  analyze(request: proto.AnalyzePlanRequest): Promise<proto.AnalyzePlanResponse> {
    return this.#channel.ask("AnalyzePlan", [request]);
  }

  config(operation: proto.ConfigRequest_Operation): Promise<proto.ConfigResponse> {
    return this.#channel.ask("Config", [{ operation }]);
  }

  /** Runs a plan, and gives the server's responses as they come. */
  async *responses(
    plan: proto.Plan,
    options: ActionOptions = currentAction(),
  ): AsyncGenerator<proto.ExecutePlanResponse> {
    let last: Progress | undefined;
    for await (const response of new Execution(this.#channel, plan).responses(options.signal)) {
      if (response.executionProgress) {
        last = progressOf(response.executionProgress);
        options.onProgress?.(last);
      } else if (response.resultComplete && last && last.completedTasks < last.totalTasks) {
        // Spark may finish before it has heard of its own last task.
        options.onProgress?.({ ...last, completedTasks: last.totalTasks });
      }
      yield response;
    }
  }

  /** Runs a relation, and gives its result as it comes. There is always one batch, so that an empty result has a schema. */
  async *batches(relation: proto.Relation, options: ActionOptions = currentAction()): AsyncGenerator<RecordBatch> {
    const decoder = new BatchDecoder();
    let hasBegun = false;
    try {
      for await (const { arrowBatch } of this.responses({ root: relation }, options)) {
        hasBegun ||= Boolean(arrowBatch);
        if (arrowBatch) yield* decoder.add(arrowBatch);
      }
    } catch (error) {
      if (!(await this.remedy?.(error)) || hasBegun) throw error;
      yield* this.batches(relation, options);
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

  /** What a resumed session has under the name is taken to be the same. */
  async upload(name: string, content: Uint8Array): Promise<void> {
    if (!this.inherited.includes(name)) await uploadArtifact(this.#channel, name, content);
    this.#uploads.add(name);
  }

  get mark(): SessionMark {
    return { sessionId: this.#channel.sessionId, serverSessionId: this.serverSessionId, uploads: [...this.#uploads] };
  }

  /** Has `close` leave the session on the server. */
  disown(): void {
    this.#channel.disown();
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
