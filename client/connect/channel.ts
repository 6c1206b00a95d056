import { randomUUID } from "node:crypto";
import { setMaxListeners } from "node:events";
import { GbxError } from "../errors.js";
import { currentAction, onAbort } from "./action.js";
import { atMost, Backoff, pause } from "./backoff.js";
import { type Call, CallFailure } from "./call.js";
import type { Endpoint } from "./endpoint.js";
import { connectionError, sparkError } from "./failures.js";
import type * as proto from "./generated/messages.js";
import { decode, encode, type Methods } from "./protocol.js";
import { errorInfo, isTransient, retryDelay } from "./status.js";
import { Transport } from "./transport.js";

/** For calls whose answer hardly matters. */
const BRIEF_CALL_MS = 10_000;

type Identity = Pick<
  proto.ExecutePlanRequest,
  "sessionId" | "userContext" | "clientType" | "clientObservedServerSideSessionId"
>;

export interface Patience {
  /** How long to keep trying once the server stops answering. */
  readonly retryForMs: number;
  /** The server is known to be there. Otherwise a first call that fails most likely has a wrong address. */
  readonly isKnown?: boolean;
}

/** The calls of one session on one server. They are tried again where that may help, and fail as typed errors. */
export class Channel {
  readonly #transport: Transport;
  readonly #patience: Patience;
  /** A session that the address named belongs to someone else, and outlives this channel. */
  readonly #ownsSession: boolean;
  readonly #closing = new AbortController();
  readonly #closed = new AbortController();
  readonly #errands = new Set<Promise<unknown>>();
  #identity: Identity;
  #hasAnswered = false;

  constructor(endpoint: Endpoint, patience: Patience) {
    this.#transport = new Transport(endpoint);
    this.#patience = patience;
    this.#ownsSession = endpoint.sessionId === undefined;
    this.#identity = {
      sessionId: endpoint.sessionId ?? randomUUID(),
      userContext: { userId: endpoint.userId ?? "gbx" },
      clientType: endpoint.userAgent ?? "gbx-connect",
    };
    setMaxListeners(0, this.#closing.signal, this.#closed.signal);
  }

  /** Aborts when `close` is called. */
  get closing(): AbortSignal {
    return this.#closing.signal;
  }

  /** From now on a server that has restarted refuses every call, where it would quietly begin an empty session. */
  bind(serverSessionId: string | undefined): void {
    this.#hasAnswered = true;
    this.#identity = { ...this.#identity, clientObservedServerSideSessionId: serverSessionId };
  }

  /** A call with one answer, which must do no harm if it arrives twice. It heeds the current action's signal. */
  async ask<M extends keyof Methods>(name: M, requests: readonly Methods[M][0][]): Promise<Methods[M][1]> {
    const stop = new AbortController();
    const unlisten = onAbort([currentAction().signal, this.closing], (reason) => stop.abort(reason));
    const backoff = this.backoff();
    try {
      for (;;) {
        try {
          return await this.#askOnce(name, requests, stop.signal);
        } catch (error) {
          await this.recover(error, backoff, stop.signal);
        }
      }
    } finally {
      unlisten();
    }
  }

  /** Like `ask`, for tidying up on the server: it never fails, and its waits do not keep the process alive. */
  tell<M extends keyof Methods>(name: M, request: Methods[M][0]): Promise<Methods[M][1] | undefined> {
    const { signal } = this.#closed;
    const backoff = this.backoff();
    const attempt = (): Promise<Methods[M][1] | undefined> =>
      this.#askOnce(name, [request], signal, BRIEF_CALL_MS).catch((error) => {
        const delay = error instanceof CallFailure && isTransient(error) ? backoff.next(retryDelay(error)) : undefined;
        return delay === undefined ? undefined : pause(delay, signal, false).then(attempt);
      });
    return attempt().catch(() => undefined);
  }

  /** Has `close` wait a little for this. */
  errand(work: Promise<unknown>): void {
    this.#errands.add(work);
    void work.finally(() => this.#errands.delete(work));
  }

  /** One attempt, whose answers the caller reads. */
  call<M extends keyof Methods>(name: M, requests: readonly Methods[M][0][], timeoutMs?: number): Call {
    const messages = requests.map((request) => encode(name, { ...this.#identity, ...request }));
    return this.#transport.call(name, messages, timeoutMs);
  }

  backoff(): Backoff {
    return new Backoff(this.#patience.retryForMs);
  }

  /** Waits until it is time for another attempt, or throws the error for the user. */
  async recover(error: unknown, backoff: Backoff, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    if (!(error instanceof CallFailure)) throw error;
    const asked = retryDelay(error);
    const isThere = this.#hasAnswered || this.#patience.isKnown || asked !== undefined;
    const isRetried = isThere && isTransient(error);
    const delay = isRetried ? backoff.next(asked) : undefined;
    if (delay !== undefined) return pause(delay, signal);
    const lost = connectionError(error, this.#transport.address, isRetried ? backoff.patienceMs : 0);
    throw lost ?? sparkError(error, await this.#causes(error, signal));
  }

  /** Ends the session, which cancels whatever it still runs. */
  async close(): Promise<void> {
    if (this.closing.aborted) return;
    this.#closing.abort(new GbxError("This session is closed. Call connect() for a new one."));
    if (!this.#ownsSession) {
      await atMost(BRIEF_CALL_MS, Promise.all(this.#errands));
    } else if (this.#hasAnswered) {
      // A server that cannot be told expires the session by itself.
      await this.#askOnce("ReleaseSession", [{}], this.#closed.signal, BRIEF_CALL_MS).catch(() => {});
    }
    this.#closed.abort(this.closing.reason);
    this.#transport.disconnect();
  }

  async #askOnce<M extends keyof Methods>(
    name: M,
    requests: readonly Methods[M][0][],
    signal: AbortSignal,
    timeoutMs?: number,
  ): Promise<Methods[M][1]> {
    signal.throwIfAborted();
    const call = this.call(name, requests, timeoutMs);
    const unlisten = onAbort([signal], () => call.cancel());
    try {
      const answer = await call.read();
      // The status follows the answer.
      await call.read();
      return decode(name, answer ?? Buffer.alloc(0));
    } finally {
      unlisten();
      call.cancel();
    }
  }

  /** A status holds only the start of a message. The server keeps the rest, and the causes. */
  async #causes(failure: CallFailure, signal: AbortSignal): Promise<proto.FetchErrorDetailsResponse["errors"]> {
    const errorId = errorInfo(failure)?.errorId;
    if (errorId === undefined) return undefined;
    const details = await this.#askOnce("FetchErrorDetails", [{ errorId }], signal).catch(() => undefined);
    signal.throwIfAborted();
    return details?.errors;
  }
}
