/** An S3 server on loopback, and buckets in it that tests fill and read over plain HTTP. */

import { spawn } from "node:child_process";
import { randomBytes, randomInt } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import type { Socket } from "node:net";
import { join } from "node:path";
import { once } from "../../../client/connect/once.js";
import { installConnector } from "../../../client/local/install-connector.js";
import { ensureVenv } from "../../../client/local/venv.js";
import { packagePath } from "../../../client/package-root.js";

export const ACCESS_KEY = "AKIAOFTHEOPTIONS";
export const SECRET_KEY = "secret-of-the-options";
/** In the environment of the tests' servers. */
export const WORKERS_KEY = "AKIAOFTHEWORKERS";

const MOTO = { title: "Test store", requirements: ["moto[s3]==5.2.5", "flask==3.1.2", "flask-cors==6.0.1"] };

export const installMoto = () => ensureVenv(MOTO, console.error);
export const installS3Connector = () => installConnector("s3", console.error);

/**
 * Gives the servers that start from now on keys and an endpoint on loopback, so that no test can reach a real store or
 * ask the machine for credentials. The port lies below those that the system hands out.
 */
export function confineStores(): void {
  for (const name of Object.keys(process.env)) if (name.startsWith("AWS_")) delete process.env[name];
  Object.assign(process.env, {
    AWS_EC2_METADATA_DISABLED: "true",
    AWS_ENDPOINT_URL: `http://127.0.0.1:${randomInt(20_000, 30_000)}`,
    AWS_REGION: "us-east-1",
    AWS_ACCESS_KEY_ID: WORKERS_KEY,
    AWS_SECRET_ACCESS_KEY: "secret-of-the-workers",
  });
}

/** Gives its endpoint. It ends with this process. */
export async function startMoto(port = 0): Promise<string> {
  const script = packagePath("test", "support", "stores", "moto_server.py");
  const { python } = await installMoto();
  const moto = spawn(python, ["-I", script, String(port), ACCESS_KEY, WORKERS_KEY], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  const chosen = await new Promise((resolve, reject) => {
    moto.stdout.once("data", resolve);
    moto.once("exit", () => reject(new Error("moto did not start.")));
  });
  for (const handle of [moto, moto.stdin as Socket, moto.stdout as Socket]) handle.unref();
  return `http://127.0.0.1:${Number(String(chosen))}`;
}

const sharedMoto = once(() => startMoto());

export interface SeenRequest {
  readonly method: string;
  /** With the bucket. */
  readonly path: string;
  readonly query: string;
  /** The access key that signed it. */
  readonly key: string | null;
  /** Of an object's content, sent in answer. */
  readonly bytes: number;
}

export class Bucket {
  private constructor(
    readonly endpoint: string,
    readonly name: string,
  ) {}

  static async create(endpoint?: string, name = `case-${randomBytes(6).toString("hex")}`): Promise<Bucket> {
    const bucket = new Bucket(endpoint ?? (await sharedMoto()), name);
    await bucket.#ask("PUT", "");
    return bucket;
  }

  /** For a reader or a writer. */
  get options(): Record<string, string> {
    return {
      "fs.s3a.endpoint": this.endpoint,
      "fs.s3a.endpoint.region": "us-east-1",
      "fs.s3a.access.key": ACCESS_KEY,
      "fs.s3a.secret.key": SECRET_KEY,
    };
  }

  address(key: string, scheme = "s3"): string {
    return `${scheme}://${this.name}/${key}`;
  }

  /** Gives its address. */
  async put(key: string, content: Uint8Array | string): Promise<string> {
    await this.#ask("PUT", key, "", content);
    return this.address(key);
  }

  /** A file, or all the files under a folder. */
  async upload(key: string, path: string): Promise<string> {
    if (!statSync(path).isDirectory()) return this.put(key, readFileSync(path));
    for (const name of readdirSync(path)) await this.upload(`${key}/${name}`, join(path, name));
    return this.address(key);
  }

  async get(key: string): Promise<Buffer> {
    return Buffer.from(await (await this.#ask("GET", key)).arrayBuffer());
  }

  /** The first thousand, in order. The markers of folders end in a slash. */
  async keys(): Promise<string[]> {
    const listing = await (await this.#ask("GET", "", "?list-type=2&encoding-type=url")).text();
    return [...listing.matchAll(/<Key>(.*?)<\/Key>/g)].map(([, key]) => decodeURIComponent(key));
  }

  /** All that this bucket has had, in order. */
  async requests(): Promise<SeenRequest[]> {
    const all = (await (await fetch(`${this.endpoint}/_requests`)).json()) as SeenRequest[];
    return all.filter(({ path }) => path.split("/")[1] === this.name);
  }

  async #ask(method: string, key: string, query = "", content?: Uint8Array | string): Promise<Response> {
    const url = `${this.endpoint}/${this.name}${key && "/"}${key.split("/").map(encodeURIComponent).join("/")}${query}`;
    const authorization = `AWS4-HMAC-SHA256 Credential=${ACCESS_KEY}/20260101/us-east-1/s3/aws4_request`;
    const headers = { authorization, "content-type": "application/octet-stream" };
    const response = await fetch(url, {
      method,
      headers,
      body: content === undefined ? undefined : Buffer.from(content),
    });
    if (!response.ok) throw new Error(`${method} ${url}: ${response.status} ${await response.text()}`);
    return response;
  }
}
