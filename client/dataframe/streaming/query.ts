import { type ActionOptions, during } from "../../connect/action.js";
import type { Connection } from "../../connect/connection.js";
import { SparkError } from "../../connect/errors.js";
import type * as proto from "../../connect/generated/messages.js";
import { GbxError } from "../../errors.js";
import { parseProgress, type StreamingQueryProgress } from "./progress.js";

export interface StreamingQueryStatus {
  /** What the query is doing, such as `Waiting for data to arrive`. */
  readonly message: string;
  readonly isDataAvailable: boolean;
  readonly isTriggerActive: boolean;
}

/** How long to wait for a query's end. Neither the timeout nor the signal stops the query. */
export interface WaitOptions extends ActionOptions {
  /** Default: no limit. */
  readonly timeoutMs?: number;
}

export function waitLimit({ timeoutMs }: WaitOptions): { timeoutMs?: bigint } {
  if (timeoutMs === undefined || timeoutMs === Number.POSITIVE_INFINITY) return {};
  if (timeoutMs > 0) return { timeoutMs: BigInt(Math.ceil(Math.min(timeoutMs, Number.MAX_SAFE_INTEGER))) };
  throw new GbxError(`timeoutMs must be a number above 0, not ${timeoutMs}. Leave it out to wait without a limit.`);
}

/** A query that runs on the server until it is stopped, it fails or its session closes. */
export class StreamingQuery {
  /** The same after a restart from a checkpoint. */
  readonly id: string;
  /** New at each start. */
  readonly runId: string;
  readonly name: string | undefined;
  readonly #connection: Connection;

  /** @internal */
  constructor(connection: Connection, { id, name }: proto.StreamingQueryManagerCommandResult_StreamingQueryInstance) {
    this.#connection = connection;
    this.id = id?.id ?? "";
    this.runId = id?.runId ?? "";
    this.name = name || undefined;
  }

  async status(action?: ActionOptions): Promise<StreamingQueryStatus> {
    const { status = {} } = await this.#ask({ status: true }, action);
    const { statusMessage: message = "", isDataAvailable = false, isTriggerActive = false } = status;
    return { message, isDataAvailable, isTriggerActive };
  }

  async isActive(action?: ActionOptions): Promise<boolean> {
    return (await this.#ask({ status: true }, action)).status?.isActive ?? false;
  }

  /** The report on the latest batch. Undefined before the first. */
  async lastProgress(action?: ActionOptions): Promise<StreamingQueryProgress | undefined> {
    return (await this.#progress({ lastProgress: true }, action)).at(-1);
  }

  /** The reports that the server still has, oldest first. */
  recentProgress(action?: ActionOptions): Promise<StreamingQueryProgress[]> {
    return this.#progress({ recentProgress: true }, action);
  }

  /** Waits until all that the sources have is written. With a source that never rests, that is never. */
  async processAllAvailable(action?: ActionOptions): Promise<void> {
    await this.#ask({ processAllAvailable: true }, action);
  }

  /** Waits for the query's end, and gives false if the timeout comes first. It rejects if the query has failed. */
  async awaitTermination(options: WaitOptions = {}): Promise<boolean> {
    const result = await this.#ask({ awaitTermination: waitLimit(options) }, options);
    return result.awaitTermination?.terminated ?? false;
  }

  /** The error that ended the query, if one did. */
  async exception(action?: ActionOptions): Promise<SparkError | undefined> {
    const { exception } = await this.#ask({ exception: true }, action);
    if (exception?.exceptionMessage === undefined) return undefined;
    // That answer lacks the SQLSTATE and the causes. Waiting for a failed query gives the whole error at once.
    try {
      await this.#ask({ awaitTermination: {} }, action);
    } catch (error) {
      if (error instanceof SparkError) return error;
      throw error;
    }
    return undefined;
  }

  /** Prints the physical plan of the latest batch and, if `extended`, its logical plans. */
  async explain(extended = false, action?: ActionOptions): Promise<void> {
    const { explain } = await this.#ask({ explain: { extended } }, action);
    console.log(explain?.result?.trimEnd());
  }

  /** Stops the query and waits until it has stopped. */
  async stop(action?: ActionOptions): Promise<void> {
    await this.#ask({ stop: true }, action);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.stop();
  }

  async #progress(command: proto.StreamingQueryCommand, action?: ActionOptions): Promise<StreamingQueryProgress[]> {
    const { recentProgress } = await this.#ask(command, action);
    return (recentProgress?.recentProgressJson ?? []).map(parseProgress);
  }

  async #ask(command: proto.StreamingQueryCommand, action?: ActionOptions): Promise<proto.StreamingQueryCommandResult> {
    const streamingQueryCommand = { ...command, queryId: { id: this.id, runId: this.runId } };
    const response = await during(action, () => this.#connection.run({ streamingQueryCommand }));
    return response.streamingQueryCommandResult ?? {};
  }
}
