import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { currentAction, onAbort } from "./action.js";
import { atMost, type Backoff } from "./backoff.js";
import { type Call, CallFailure } from "./call.js";
import type { Channel } from "./channel.js";
import { cancelOnCtrlC, type Job } from "./ctrl-c.js";
import { SparkError } from "./errors.js";
import type * as proto from "./generated/messages.js";
import { decode } from "./protocol.js";
import { conditionOf, isDropped } from "./status.js";
import { HANDSHAKE_MS } from "./transport.js";

const REQUEST_OPTIONS: readonly proto.ExecutePlanRequest_RequestOption[] = [
  { reattachOptions: { reattachable: true } },
  // Spark 4.0 ignores this, and sends each batch as one message.
  { resultChunkingOptions: { allowArrowBatchChunking: true, preferredArrowChunkSize: 4_000_000n } },
];

const RELEASE_EVERY_BYTES = 8 << 20;
/** The server ends a stream after two minutes, and discards an operation that has had none for five. */
const RENEW_EVERY_MS = 60_000;
/** How long a cancelled action waits to hear that the server has stopped. */
const HALT_MS = 3_000;
const INTERRUPT_DELAYS_MS = [50, 100, 200, 400, 800, 1_600];

/**
 * One run of a plan, which outlives the calls that carry its responses. Its id is chosen here, so the server can always
 * be asked whether it has the plan, and refuses to start it a second time.
 */
export class Execution implements Job {
  readonly #channel: Channel;
  readonly #plan: proto.Plan;
  readonly #operationId = randomUUID();
  readonly #backoff: Backoff;
  readonly #failed = new AbortController();
  #call?: Call;
  #attachedAt = 0;
  /** The plan has been sent, and may have arrived. */
  #isSent = false;
  #lastResponseId?: string;
  #unreleasedBytes = 0;
  /** The caller has a response, and has not asked for the next. */
  #isHeld = false;
  #isOver = false;
  #halted?: Promise<void>;

  constructor(channel: Channel, plan: proto.Plan) {
    this.#channel = channel;
    this.#plan = plan;
    this.#backoff = channel.backoff();
  }

  /** Each response once, in order. Leaving the loop early stops the job. */
  async *responses(signal?: AbortSignal): AsyncGenerator<proto.ExecutePlanResponse> {
    currentAction().vet?.(this.#plan);
    const renewal = setInterval(() => this.#renew(), RENEW_EVERY_MS).unref();
    const unwatch = cancelOnCtrlC(this);
    const rest = (): void => {
      clearInterval(renewal);
      unwatch();
    };
    // A caller that holds a response may never come back.
    this.#failed.signal.addEventListener("abort", () => void this.halt().then(rest));
    const unlisten = onAbort([signal, this.#channel.closing], (reason) => this.fail(reason));
    try {
      while (!this.#isOver) {
        const response = await this.#next();
        this.#isHeld = true;
        yield response;
        this.#isHeld = false;
      }
    } finally {
      unlisten();
      await this.halt();
      rest();
    }
  }

  fail(reason: unknown): void {
    this.#failed.abort(reason);
  }

  halt(): Promise<void> {
    if (!this.#halted) {
      const isWorthWaiting = this.#call !== undefined && !this.#isOver;
      const stopped = this.#isSent ? this.#stopOnServer() : Promise.resolve();
      this.#channel.errand(stopped);
      this.#halted = atMost(isWorthWaiting ? HALT_MS : 0, isWorthWaiting ? stopped : Promise.resolve()).then(() =>
        this.#detach(),
      );
    }
    return this.#halted;
  }

  async #next(): Promise<proto.ExecutePlanResponse> {
    const { signal } = this.#failed;
    for (;;) {
      // Halted but not failed, the process is about to end.
      if (this.#halted && !signal.aborted) await new Promise((resolve) => onAbort([signal], resolve));
      signal.throwIfAborted();
      try {
        this.#call ??= this.#attach();
        const message = await this.#call.read();
        if (this.#halted) continue;
        this.#backoff.reset();
        if (message) return this.#accept(message);
        this.#detach();
      } catch (error) {
        if (!this.#halted) await this.#recover(error);
      }
    }
  }

  #attach(): Call {
    const operationId = this.#operationId;
    const call = this.#isSent
      ? this.#channel.call("ReattachExecute", [{ operationId, lastResponseId: this.#lastResponseId }])
      : this.#channel.call("ExecutePlan", [{ operationId, plan: this.#plan, requestOptions: REQUEST_OPTIONS }]);
    this.#isSent = true;
    this.#attachedAt = performance.now();
    return call;
  }

  #detach(): void {
    this.#call?.cancel();
    this.#call = undefined;
  }

  /** Keeps the operation alive while a slow caller works through what it has. */
  #renew(): void {
    if (!this.#isHeld || this.#isOver || this.#halted) return;
    this.#detach();
    this.#call = this.#attach();
  }

  #accept(message: Buffer): proto.ExecutePlanResponse {
    const response = decode("ExecutePlan", message);
    this.#lastResponseId = response.responseId;
    this.#isOver = response.resultComplete !== undefined;
    this.#unreleasedBytes += message.length;
    if (this.#unreleasedBytes >= RELEASE_EVERY_BYTES) {
      this.#unreleasedBytes = 0;
      const releaseUntil = { responseId: response.responseId };
      void this.#channel.tell("ReleaseExecute", { operationId: this.#operationId, releaseUntil });
    }
    return response;
  }

  async #recover(error: unknown): Promise<void> {
    this.#detach();
    if (error instanceof CallFailure) {
      const condition = conditionOf(error);
      if (condition === "INVALID_HANDLE.OPERATION_ALREADY_EXISTS") return;
      if (condition === "INVALID_HANDLE.OPERATION_NOT_FOUND" && this.#lastResponseId === undefined) {
        this.#isSent = false;
        return;
      }
      // A job can be silent for longer than a gateway lets a stream idle. Such a stream was no failed attempt.
      if (isDropped(error) && performance.now() - this.#attachedAt > 2 * HANDSHAKE_MS) this.#backoff.reset();
    }
    await this.#channel.recover(error, this.#backoff, this.#failed.signal).catch((final) => {
      // A job that Spark has failed needs no interrupting.
      this.#isOver = final instanceof SparkError;
      throw final;
    });
  }

  async #stopOnServer(): Promise<void> {
    const operationId = this.#operationId;
    if (!this.#isOver) {
      for (const delay of INTERRUPT_DELAYS_MS) {
        const mayOvertakePlan = this.#lastResponseId === undefined && this.#call?.ended === false;
        const answer = await this.#channel.tell("Interrupt", {
          interruptType: "INTERRUPT_TYPE_OPERATION_ID",
          operationId,
        });
        if (answer?.interruptedIds?.length || !mayOvertakePlan) break;
        await sleep(delay, undefined, { ref: false });
      }
    }
    await this.#channel.tell("ReleaseExecute", { operationId, releaseAll: {} });
  }
}
