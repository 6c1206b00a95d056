/** A stand-in for a Databricks workspace on loopback: TLS, a token endpoint, and a gateway in front of real Spark. */

import { randomBytes } from "node:crypto";
import { once } from "node:events";
import http2, { type Http2ServerRequest, type Http2ServerResponse } from "node:http2";
import type { AddressInfo, Socket } from "node:net";
import { buffer } from "node:stream/consumers";
import { status } from "@grpc/grpc-js";
import protobuf from "protobufjs/light.js";
import { onTestFinished, vi } from "vitest";
import { descriptor } from "../../../client/connect/generated/descriptor.js";
import type { Certificates } from "./certificates.js";
import { pathObjection, serverlessObjection } from "./workspace-rules.js";

export const PERSONAL_TOKEN = `dapi${randomBytes(16).toString("hex")}`;
export const CLIENT_ID = "the-principal";
export const CLIENT_SECRET = `dose${randomBytes(8).toString("hex")}#/+=`;
export const CLUSTER_ID = "0123-456789-abcd1234";
export const TOKEN_SECONDS = 3600;

const BASIC = `Basic ${Buffer.from(`${CLIENT_ID}:${CLIENT_SECRET}`).toString("base64")}`;
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;
const FRAME_HEAD = 5;
const messages = protobuf.Root.fromJSON(JSON.parse(descriptor));

type Refusal = readonly [code: status, message: string];
type HttpAnswer = readonly [code: number, body: string, headers?: Record<string, string>];

export interface SeenCall {
  readonly method: string;
  readonly headers: http2.IncomingHttpHeaders;
  readonly request: { sessionId?: string; clientType?: string };
  readonly refusal?: Refusal;
}

export class Workspace {
  readonly calls: SeenCall[] = [];
  /** The paths of all requests that were not gRPC. */
  readonly httpRequests: string[] = [];
  readonly issued: string[] = [];
  /** Answers for the next calls and the next requests for a token, in place of the usual ones. */
  readonly nextRefusals: (Refusal | undefined)[] = [];
  readonly nextTokenAnswers: HttpAnswer[] = [];
  /** If set, a query's stream ends after each response, as Spark's does every two minutes, and this is called. */
  afterEachResponse?: () => void;
  readonly #expiries = new Map([[PERSONAL_TOKEN, Number.POSITIVE_INFINITY]]);
  /** Spellings of one length, so that either can replace the other inside any message. */
  readonly #mounts: { path: string; address: string; folder: string }[] = [];
  readonly #server: http2.Http2SecureServer;
  readonly #spark?: { session: http2.ClientHttp2Session; token: string };

  private constructor({ key, cert }: Certificates, spark?: { port: number; token: string }) {
    this.#spark = spark && { session: http2.connect(`http://127.0.0.1:${spark.port}`), token: spark.token };
    this.#server = http2.createSecureServer({ key, cert, allowHTTP1: true }, (request, response) => {
      void buffer(request).then(
        (body) => this.#serve(request, body, response),
        () => {},
      );
    });
  }

  /** It is trusted, and lasts, as long as the running test. Without Spark, every call gets an empty answer. */
  static async start(certificates: Certificates, spark?: { port: number; token: string }): Promise<Workspace> {
    const workspace = new Workspace(certificates, spark);
    const sockets: Socket[] = [];
    workspace.#server.on("connection", (socket) => sockets.push(socket));
    await once(workspace.#server.listen(0, "127.0.0.1"), "listening");
    vi.stubEnv("GRPC_DEFAULT_SSL_ROOTS_FILE_PATH", certificates.authority);
    onTestFinished(() => {
      vi.unstubAllEnvs();
      workspace.#server.close();
      for (const socket of sockets) socket.destroy();
      workspace.#spark?.session.destroy();
    });
    return workspace;
  }

  get port(): number {
    return (this.#server.address() as AddressInfo).port;
  }

  get host(): string {
    return `https://localhost:${this.port}`;
  }

  issueToken(): string {
    const token = `eyJ${randomBytes(24).toString("base64url")}`;
    this.issued.push(token);
    this.#expiries.set(token, Date.now() + TOKEN_SECONDS * 1000);
    return token;
  }

  revokeTokens(): void {
    for (const token of this.issued) this.#expiries.delete(token);
  }

  /** Shows a folder under `/Volumes` or `/dbfs`, and gives its path there. */
  mount(root: "/Volumes/main/maps/" | "/dbfs/FileStore/", folder: string): string {
    const path = root.padEnd(folder.length, "x");
    this.#mounts.push({ path, address: `dbfs:${path.replace(/^\/dbfs/, "")}`, folder });
    return path;
  }

  #serve({ url, method, headers }: Http2ServerRequest, body: Buffer, response: Http2ServerResponse): void {
    const name = /^\/spark\.connect\.SparkConnectService\/(\w+)$/.exec(url)?.[1];
    if (!name) {
      this.httpRequests.push(url);
      const [code, text, more] = this.nextTokenAnswers.shift() ?? this.#grant(`${method} ${url}`, headers, `${body}`);
      response.writeHead(code, more).end(text);
      return;
    }
    const type = messages.lookupType(`spark.connect.${name}Request`);
    const request = type.toObject(type.decode(body.subarray(FRAME_HEAD, FRAME_HEAD + body.readUInt32BE(1))));
    const refusal = this.nextRefusals.shift() ?? this.#refusal(name, headers, request, body);
    this.calls.push({ method: name, headers, request, refusal });
    response.writeHead(200, { "content-type": "application/grpc" });
    if (!refusal && this.#spark) {
      this.#forward(this.#spark, url, name === "AddArtifacts" ? body : this.#toFolders(body), response);
    } else {
      const [code, message] = refusal ?? [status.OK, ""];
      response.addTrailers({ "grpc-status": code, "grpc-message": encodeURI(message) });
      response.end(Buffer.alloc(refusal ? 0 : FRAME_HEAD));
    }
  }

  #grant(line: string, headers: http2.IncomingHttpHeaders, form: string): HttpAnswer {
    if (line !== "POST /oidc/v1/token") return [404, "Not found"];
    const isForm = headers["content-type"] === "application/x-www-form-urlencoded";
    if (!isForm || form !== "grant_type=client_credentials&scope=all-apis") return [400, '{"error":"invalid_request"}'];
    if (headers.authorization !== BASIC) {
      const sent = Buffer.from(`${headers.authorization}`.slice("Basic ".length), "base64");
      const error_description = `Client authentication failed for ${headers.authorization} (${sent})`;
      return [401, JSON.stringify({ error: "invalid_client", error_description })];
    }
    return [200, JSON.stringify({ access_token: this.issueToken(), token_type: "Bearer", expires_in: TOKEN_SECONDS })];
  }

  /** A careless gateway, which repeats the credentials that it refuses. */
  #refusal(method: string, headers: http2.IncomingHttpHeaders, request: object, body: Buffer): Refusal | undefined {
    const { authorization, "x-databricks-cluster-id": cluster, "x-databricks-session-id": session } = headers;
    const token = /^Bearer (.+)$/.exec(authorization ?? "")?.[1] ?? "";
    if (Date.now() >= (this.#expiries.get(token) ?? 0))
      return [status.UNAUTHENTICATED, `Invalid token: ${authorization}`];
    if (cluster ? session : !UUID.test(`${session}`)) return [status.INVALID_ARGUMENT, "Invalid compute mode headers."];
    if (cluster && cluster !== CLUSTER_ID) {
      return [status.NOT_FOUND, `RESOURCE_DOES_NOT_EXIST: No cluster found matching: ${cluster}`];
    }
    const objection =
      (session && serverlessObjection(request)) || (method !== "AddArtifacts" && pathObjection(request, body));
    return objection ? [status.INTERNAL, objection] : undefined;
  }

  #forward(
    { session, token }: { session: http2.ClientHttp2Session; token: string },
    path: string,
    body: Buffer,
    response: Http2ServerResponse,
  ): void {
    const grpc = { ":method": "POST", "content-type": "application/grpc", te: "trailers" };
    const stream = session.request({ ...grpc, ":path": path, authorization: `Bearer ${token}` });
    let isOver = false;
    const finish = (trailers: http2.IncomingHttpHeaders): void => {
      if (isOver) return;
      isOver = true;
      response.addTrailers(
        Object.fromEntries(Object.entries(trailers).filter(([name]) => /^grpc-(status|message)/.test(name))),
      );
      response.end();
    };
    let ending: http2.IncomingHttpHeaders = {};
    let unsent = Buffer.alloc(0);
    for (const event of ["response", "trailers"]) stream.on(event, (headers) => (ending = headers));
    stream.on("data", (piece: Buffer) => {
      unsent = Buffer.concat([unsent, piece]);
      while (!isOver && unsent.length >= FRAME_HEAD && unsent.length >= FRAME_HEAD + unsent.readUInt32BE(1)) {
        const length = FRAME_HEAD + unsent.readUInt32BE(1);
        response.write(this.#toMounts(unsent.subarray(0, length)));
        unsent = unsent.subarray(length);
        if (this.afterEachResponse && /\/(ExecutePlan|ReattachExecute)$/.test(path)) {
          this.afterEachResponse();
          finish({ "grpc-status": `${status.OK}` });
        }
      }
    });
    stream.on("error", () => {}).on("close", () => finish(ending));
    response.on("close", () => stream.close(http2.constants.NGHTTP2_CANCEL));
    stream.end(body);
  }

  #toFolders(message: Buffer): Buffer {
    let text = message.toString("latin1");
    for (const { path, address, folder } of this.#mounts) {
      text = text
        .replaceAll(address, address.length > folder.length ? `file:${folder}` : folder)
        .replaceAll(path, folder);
    }
    return Buffer.from(text, "latin1");
  }

  #toMounts(message: Buffer): Buffer {
    const text = this.#mounts.reduce(
      (text, { path, folder }) => text.replaceAll(folder, path),
      message.toString("latin1"),
    );
    return Buffer.from(text, "latin1");
  }
}

/** Sets `DATABRICKS_*` variables, by the rest of their names. */
export function stubDatabricks(variables: Readonly<Record<string, string | undefined>>): void {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(`DATABRICKS_${name}`, value);
}
