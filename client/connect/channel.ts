import { randomUUID } from "node:crypto";
import { Client, credentials, Metadata, type ServiceError, status } from "@grpc/grpc-js";
import { GbxError } from "../errors.js";
import type { Endpoint } from "./endpoint.js";
import { isLoopback } from "./endpoint.js";
import { ConnectionError, SparkError } from "./errors.js";
import { errorInfo, sparkError } from "./failures.js";
import type * as proto from "./generated/messages.js";
import { type Methods, method } from "./protocol.js";

const RELEASE_TIMEOUT_MS = 10_000;

/** The calls of one session on one server. Failures come out as typed errors. */
export class Channel {
  /** `host:port`, safe to show. */
  readonly address: string;
  readonly #client: Client;
  readonly #headers = new Metadata();
  readonly #identity: Pick<proto.ExecutePlanRequest, "sessionId" | "userContext" | "clientType">;
  /** A session that the address named belongs to someone else, and outlives this channel. */
  readonly #ownsSession: boolean;
  #closed = false;

  constructor(endpoint: Endpoint) {
    this.address = `${endpoint.host}:${endpoint.port}`;
    this.#client = new Client(
      `dns:${this.address}`,
      endpoint.tls ? credentials.createSsl() : credentials.createInsecure(),
      {
        "grpc.max_receive_message_length": -1,
        "grpc.max_send_message_length": -1,
        "grpc.service_config_disable_resolution": 1,
        "grpc.enable_http_proxy": isLoopback(endpoint.host) ? 0 : 1,
        "grpc-node.flow_control_window": 8 << 20,
      },
    );
    for (const [name, value] of Object.entries(endpoint.headers)) this.#headers.set(name, value);
    if (endpoint.token !== undefined) this.#headers.set("authorization", `Bearer ${endpoint.token}`);
    this.#ownsSession = endpoint.sessionId === undefined;
    this.#identity = {
      sessionId: endpoint.sessionId ?? randomUUID(),
      userContext: { userId: endpoint.userId ?? "gbx" },
      clientType: endpoint.userAgent ?? "gbx-connect",
    };
  }

  async analyze(request: proto.AnalyzePlanRequest): Promise<proto.AnalyzePlanResponse> {
    this.#checkOpen();
    return this.#unary("AnalyzePlan", request).catch((error) => this.#fail(error));
  }

  async config(request: proto.ConfigRequest): Promise<proto.ConfigResponse> {
    this.#checkOpen();
    return this.#unary("Config", request).catch((error) => this.#fail(error));
  }

  /** The responses to a plan. Leaving the loop early cancels the call. */
  async *execute(plan: proto.Plan): AsyncGenerator<proto.ExecutePlanResponse> {
    this.#checkOpen();
    const { path, serialize, deserialize } = method("ExecutePlan");
    const request = { ...this.#identity, operationId: randomUUID(), plan };
    const call = this.#client.makeServerStreamRequest(path, serialize, deserialize, request, this.#headers);
    // Cancelling raises an error that nobody is left to hear.
    call.on("error", () => {});
    try {
      yield* call;
    } catch (error) {
      await this.#fail(error);
    } finally {
      call.cancel();
    }
  }

  async addArtifacts(requests: Iterable<proto.AddArtifactsRequest>): Promise<proto.AddArtifactsResponse> {
    this.#checkOpen();
    const { path, serialize, deserialize } = method("AddArtifacts");
    return new Promise<proto.AddArtifactsResponse>((resolve, reject) => {
      const call = this.#client.makeClientStreamRequest(
        path,
        serialize,
        deserialize,
        this.#headers,
        (error, response) => (response ? resolve(response) : reject(error)),
      );
      for (const request of requests) call.write({ ...this.#identity, ...request });
      call.end();
    }).catch((error) => this.#fail(error));
  }

  /** Ends the session, which cancels whatever it still runs. */
  async close(): Promise<void> {
    if (this.#closed) return;
    this.#closed = true;
    // A server that cannot be told expires the session by itself.
    if (this.#ownsSession) await this.#unary("ReleaseSession", {}, Date.now() + RELEASE_TIMEOUT_MS).catch(() => {});
    this.#client.close();
  }

  #checkOpen(): void {
    if (this.#closed) throw new GbxError("This session is closed. Call connect() for a new one.");
  }

  #unary<M extends keyof Methods>(name: M, request: Methods[M][0], deadline?: number): Promise<Methods[M][1]> {
    const { path, serialize, deserialize } = method(name);
    const message = { ...this.#identity, ...request };
    return new Promise((resolve, reject) => {
      this.#client.makeUnaryRequest(
        path,
        serialize,
        deserialize,
        message,
        this.#headers,
        { deadline },
        (error, response) => (response ? resolve(response) : reject(error)),
      );
    });
  }

  async #fail(error: unknown): Promise<never> {
    if (!isServiceError(error)) throw error;
    this.#checkOpen();
    const info = errorInfo(error);
    if (info) throw sparkError(info, (await this.#fullMessages(info.errorId)) ?? [error.details]);
    if (error.code === status.UNAUTHENTICATED || error.code === status.PERMISSION_DENIED) {
      throw new ConnectionError(`The Spark server at ${this.address} refused the credentials: ${error.details}`);
    }
    if (error.code === status.UNAVAILABLE) {
      throw new ConnectionError(`Cannot reach the Spark server at ${this.address}: ${error.details}`);
    }
    throw new SparkError(error.details, { serverMessage: error.message });
  }

  /** A status holds only the start of a message. The server keeps the rest, and the causes. */
  async #fullMessages(errorId: string | undefined): Promise<string[] | undefined> {
    if (errorId === undefined) return undefined;
    const details = await this.#unary("FetchErrorDetails", { errorId }).catch(() => undefined);
    return details?.errors?.map((error) => error.message ?? "");
  }
}

const isServiceError = (error: unknown): error is ServiceError =>
  error instanceof Error && "code" in error && "details" in error;
