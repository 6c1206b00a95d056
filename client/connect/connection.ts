import { type RecordBatch, Table } from "apache-arrow";
import { type ActionOptions, currentAction, type Progress } from "./action.js";
import { BatchDecoder } from "./arrow-batches.js";
import { uploadArtifact } from "./artifacts.js";
import { Channel, type Patience } from "./channel.js";
import type { Endpoint } from "./endpoint.js";
import { Execution } from "./execution.js";
import type * as proto from "./generated/messages.js";
import { Remedies } from "./remedies.js";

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
  /** They apply to queries and their analysis. A command is never run twice. */
  readonly remedies = new Remedies();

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
    const { schema } = await this.remedies.around(() => this.analyze({ schema: { plan: { root: relation } } }));
    return schema?.schema?.struct?.fields ?? [];
  }

  analyze(request: proto.AnalyzePlanRequest): Promise<proto.AnalyzePlanResponse> {
    currentAction().vet?.(request);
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
    const cure = this.remedies.cure();
    for (let hasBegun = false; ; ) {
      try {
        for await (const batch of this.#decoded(relation, options)) {
          hasBegun = true;
          yield batch;
        }
        return;
      } catch (error) {
        await cure(error);
        // Rows that the caller has seen cannot be taken back.
        if (hasBegun) throw error;
      }
    }
  }

  table(relation: proto.Relation): Promise<Table> {
    return this.remedies.around(async () => {
      const batches: RecordBatch[] = [];
      for await (const batch of this.#decoded(relation, currentAction())) batches.push(batch);
      return new Table(batches);
    });
  }

  async *#decoded(relation: proto.Relation, options: ActionOptions): AsyncGenerator<RecordBatch> {
    const decoder = new BatchDecoder();
    for await (const { arrowBatch } of this.responses({ root: relation }, options)) {
      if (arrowBatch) yield* decoder.add(arrowBatch);
    }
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

  async upload(name: string, content: Uint8Array): Promise<void> {
    await uploadArtifact(this.#channel, name, content);
    this.#uploads.add(name);
  }

  /** Whether a resumed session came with an artifact whose name ends so. */
  hasInherited(ending: string): boolean {
    return this.inherited.some((name) => name.endsWith(ending));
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
