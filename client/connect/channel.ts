import { randomUUID } from "node:crypto";
import { setMaxListeners } from "node:events";
import { GbxError } from "../errors.js";
import { currentAction, onAbort } from "./action.js";
import { atMost, Backoff, pause } from "./backoff.js";
import { type Call, CallFailure } from "./call.js";
import { computeName, computeState } from "./databricks/compute-state.js";
import { type Endpoint, SERVERLESS_HEADER } from "./endpoint.js";
import { connectionError, sparkError } from "./failures.js";
import type * as proto from "./generated/messages.js";
import { decode, encode, type Methods } from "./protocol.js";
import { errorInfo, isRefusal, isTransient, retryDelay } from "./status.js";
import { IssuerOutage } from "./tokens.js";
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
  /** Told once of a wait that may be long. */
  readonly log?: (message: string) => void;
}

/** The calls of one session on one server. They are tried again where that may help, and fail as typed errors. */
export class Channel {
  readonly #endpoint: Endpoint;
  readonly #transport: Transport;
  readonly #patience: Patience;
  /** A session that the address named belongs to someone else, and outlives this channel. */
  #ownsSession: boolean;
  readonly #closing = new AbortController();
  readonly #closed = new AbortController();
  readonly #errands = new Set<Promise<unknown>>();
  #identity: Identity;
  #hasAnswered = false;
  #hasToldOfWait = false;

  constructor(
    endpoint: Endpoint,
    patience: Patience,
    readonly sessionId: string = endpoint.sessionId ?? randomUUID(),
  ) {
    const routing = endpoint.databricks === "serverless" ? { [SERVERLESS_HEADER]: sessionId } : undefined;
    this.#endpoint = endpoint;
    this.#transport = new Transport({ ...endpoint, headers: { ...routing, ...endpoint.headers } }, this.#closed.signal);
    this.#patience = patience;
    this.#ownsSession = endpoint.sessionId === undefined;
    this.#identity = {
      sessionId,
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
        const delay = this.#delayAfter(error, backoff);
        return delay === undefined ? undefined : pause(delay, signal, false).then(attempt);
      });
    return attempt().catch(() => undefined);
  }

  /** Has `close` leave the session on the server. */
  disown(): void {
    this.#ownsSession = false;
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
    const delay = this.#delayAfter(error, backoff);
    if (delay !== undefined) return pause(delay, signal);
    if (!(error instanceof CallFailure)) throw error;
    const lost = connectionError(error, this.#endpoint, this.#mayPass(error) ? backoff.patienceMs : 0);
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
      const release = () => this.#askOnce("ReleaseSession", [{}], this.#closed.signal, BRIEF_CALL_MS);
      await atMost(
        BRIEF_CALL_MS,
        release().catch((error) => (this.#needsNewToken(error) ? release() : {})),
      );
    }
    this.#closed.abort(this.closing.reason);
    this.#transport.disconnect();
  }

  /** How long to wait before another attempt. Undefined where none is to be made. */
  #delayAfter(error: unknown, backoff: Backoff): number | undefined {
    if (error instanceof IssuerOutage) {
      return this.#hasAnswered || error.askedMs !== undefined ? backoff.next(error.askedMs) : undefined;
    }
    if (this.#needsNewToken(error)) return backoff.isFirstRefusal() ? 0 : undefined;
    if (!(error instanceof CallFailure && this.#mayPass(error))) return undefined;
    if (!this.#hasToldOfWait && computeState(error, this.#endpoint) === "starting") {
      this.#hasToldOfWait = true;
      this.#patience.log?.(`Waiting for ${computeName(this.#endpoint)} to start.`);
    }
    return backoff.next(retryDelay(error));
  }

  #needsNewToken(error: unknown): boolean {
    return this.#endpoint.issuer !== undefined && error instanceof CallFailure && isRefusal(error);
  }

  #mayPass(failure: CallFailure): boolean {
    const state = computeState(failure, this.#endpoint);
    if (state) return state === "starting";
    const isThere = this.#hasAnswered || this.#patience.isKnown || retryDelay(failure) !== undefined;
    return isThere && isTransient(failure);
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
    const clean = (text: string): string => this.#transport.redact(text);
    return details?.errors?.map(({ message = "", sparkThrowable }) => {
      const parameters = Object.entries(sparkThrowable?.messageParameters ?? {});
      const messageParameters = Object.fromEntries(parameters.map(([name, value]) => [name, clean(value)]));
      return { message: clean(message), sparkThrowable: { messageParameters } };
    });
  }
}
