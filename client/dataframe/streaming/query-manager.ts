import { type ActionOptions, during } from "../../connect/action.js";
import type { Connection } from "../../connect/connection.js";
import type * as proto from "../../connect/generated/messages.js";
import type { Compiler } from "../../plan/compiler.js";
import { StreamingQuery, type WaitOptions, waitLimit } from "./query.js";

/** The streaming queries of a session. */
export class StreamingQueryManager {
  readonly #connection: Connection;

  /** @internal */
  constructor(compiler: Compiler) {
    this.#connection = compiler.connection;
  }

  async active(action?: ActionOptions): Promise<StreamingQuery[]> {
    const { active } = await this.#ask({ active: true }, action);
    return (active?.activeQueries ?? []).map((query) => new StreamingQuery(this.#connection, query));
  }

  /** The active query with this `id`, if there is one. */
  async get(id: string, action?: ActionOptions): Promise<StreamingQuery | undefined> {
    const { query } = await this.#ask({ getQuery: id }, action);
    return query && new StreamingQuery(this.#connection, query);
  }

  /**
   * Waits until some query has ended since the last `resetTerminated`, and gives false if the timeout comes first. It
   * rejects if that query failed.
   */
  async awaitAnyTermination(options: WaitOptions = {}): Promise<boolean> {
    const limit = waitLimit(options);
    const { awaitAnyTermination } = await this.#ask({ awaitAnyTermination: limit }, options);
    // The server says which came first only where there is a timeout.
    return limit.timeoutMs === undefined || (awaitAnyTermination?.terminated ?? false);
  }

  /** Forgets the queries that have ended, so that `awaitAnyTermination` waits for another. */
  async resetTerminated(action?: ActionOptions): Promise<void> {
    await this.#ask({ resetTerminated: true }, action);
  }

  async #ask(
    streamingQueryManagerCommand: proto.StreamingQueryManagerCommand,
    action?: ActionOptions,
  ): Promise<proto.StreamingQueryManagerCommandResult> {
    const response = await during(action, () => this.#connection.run({ streamingQueryManagerCommand }));
    return response.streamingQueryManagerCommandResult ?? {};
  }
}
