/**
 * Object stores, by addresses such as `s3://bucket/key`. Every call blocks while the adapter does the work, with the
 * options of the exchange in hand.
 *
 * A request is a STORE frame: four bytes of length, that much JSON, and any content. The answer is a STORE frame with
 * bytes or JSON, or an ERROR frame, after which the exchange goes on.
 */

import { STORE_FAILURES, type StoreFailure, storeOf } from "../../client/catalogue/stores.js";
import { InputError } from "../input-error.js";

export const isInStore = (path: string): boolean => storeOf(path) !== undefined;

export class StoreError extends InputError {
  /** What follows the address. */
  readonly words: string;

  constructor(
    address: string,
    readonly failure?: StoreFailure,
    cause?: string,
  ) {
    const words = failure ? STORE_FAILURES[failure] : `the store failed (${cause}).`;
    super(`${address}: ${words}`);
    this.words = words;
  }
}

export interface Entry {
  /** A folder is the start that some keys share. */
  readonly isFolder: boolean;
  readonly size: number;
  /** In whole seconds, by the store's clock. */
  readonly modifiedMs: number;
}

export interface NamedEntry extends Entry {
  /** From the folder that was listed. */
  readonly name: string;
}

type Operation =
  "stat" | "list" | "read" | "create" | "write" | "finish" | "copy" | "remove" | "many" | "beat" | "rest";

/** Sends a request, and waits for its answer. */
type Adapter = (request: Uint8Array) => { readonly isError: boolean; readonly payload: Buffer };

let adapter: Adapter | undefined;

export function reachStoresThrough(given: Adapter): void {
  adapter = given;
}

function ask(operation: Operation, address: string, details: object = {}, content?: Uint8Array): Buffer {
  if (!adapter) throw new InputError(`${address}: object stores can be reached only where Spark runs.`);
  const request = Buffer.from(`    ${JSON.stringify({ operation, address, ...details })}`);
  request.writeUInt32LE(request.length - 4);
  const { isError, payload } = adapter(content ? Buffer.concat([request, content]) : request);
  if (!isError) return payload;
  const { failure, cause } = JSON.parse(payload.toString());
  throw new StoreError(address, failure, cause);
}

/** Undefined where there is nothing. A missing bucket is an error. */
export const statObject = (address: string): Entry | undefined =>
  JSON.parse(ask("stat", address).toString()) ?? undefined;

/** In sorted order. Empty for a folder that does not exist. */
export function listObjects(folder: string, { recursive = false } = {}): NamedEntry[] {
  const entries: NamedEntry[] = JSON.parse(ask("list", folder, { recursive }).toString());
  return entries.sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
}

/** One request. Shorter than `length` only at the object's end. */
export const readRange = (address: string, position: number, length: number): Buffer =>
  ask("read", address, { position, length });

interface Waiting {
  readonly request: { readonly operation: Operation; readonly address: string };
  resolve(value: never): void;
  reject(error: unknown): void;
}

let waiting: Waiting[] = [];

/**
 * Requests that are made together cross the pipe as one, and the adapter runs them side by side. `copy` takes `from`, in
 * the same store. `remove` is of an object, or a folder with all under it, if it is there.
 */
export function askSoon<Value>(operation: "stat" | "copy" | "remove", address: string, details = {}): Promise<Value> {
  if (waiting.length === 0) setImmediate(askWaiting);
  return new Promise((resolve, reject) =>
    waiting.push({ request: { operation, address, ...details }, resolve, reject }),
  );
}

function askWaiting(): void {
  const all = waiting;
  waiting = [];
  try {
    const answers = JSON.parse(
      ask("many", all[0].request.address, { requests: all.map(({ request }) => request) }).toString(),
    );
    for (const [index, { request, resolve, reject }] of all.entries()) {
      const { value, failure, cause } = answers[index];
      if ("value" in answers[index]) resolve(value as never);
      else reject(new StoreError(request.address, failure, cause));
    }
  } catch (error) {
    for (const { reject } of all) reject(error);
  }
}

/** Has the adapter write an empty object again and again while it is there, until the function that it gives is called. */
export function keepWriting(address: string): () => void {
  ask("beat", address);
  return () => void ask("rest", address);
}

/**
 * An object written from start to end. In S3 and GCS nothing shows at its address until `finish`. One that is unfinished
 * at the end of the exchange is abandoned.
 */
export class Upload {
  constructor(readonly address: string) {
    ask("create", address);
  }

  /** Each call crosses the pipe, so give it large pieces. */
  write(bytes: Uint8Array): void {
    ask("write", this.address, {}, bytes);
  }

  finish(): void {
    ask("finish", this.address);
  }
}
