import {
  CONNECTOR_MISSING,
  S3A_FILE_SYSTEM,
  SESSION_STORE_OPTIONS,
  STORE_KINDS,
  STORES,
  type StoreKind,
  storeOf,
} from "../catalogue/stores.js";
import type { Connection } from "../connect/connection.js";
import { SparkError } from "../connect/errors.js";
import { once } from "../connect/once.js";
import { GbxError } from "../errors.js";
import { isStoreOption, StoreOptions } from "./store-options.js";

/** The stores that `paths` are in. */
export function storesOf(paths: readonly string[]): StoreKind[] {
  if (paths.some((path) => storeOf(path) && /^\w+:\/\/[^/@]*:[^@]*@|^abfss:.*[?&]sig=/i.test(path))) {
    throw new GbxError("A store's address holds credentials, which logs and plans would show. Give them as options.");
  }
  return [...new Set(paths.flatMap((path) => storeOf(path) ?? []))];
}

/** One session's way to object stores: the options that it has set, and Hadoop's connectors. */
export class Stores {
  readonly #connection: Connection;
  readonly #install?: (kind: StoreKind) => Promise<unknown>;
  readonly #settings = new Map<string, string>();
  readonly #hasOwnS3 = once(() => this.#isSet("fs.s3.impl"));

  /** `install` gives the server a connector, where the client can. */
  constructor(connection: Connection, install?: (kind: StoreKind) => Promise<unknown>) {
    this.#connection = connection;
    if (!install) return;
    const supply = once(install);
    this.#install = supply;
    for (const kind of STORE_KINDS) {
      connection.remedies.add(`${STORES[kind].connector} ${CONNECTOR_MISSING}`, () => supply(kind));
    }
  }

  /** Hears of each change to the session's settings. Spark gives tasks only those whose names start with `spark`. */
  async noteSetting(name: string, value: string | undefined): Promise<void> {
    if (!isStoreOption(name)) return;
    if (value === undefined) this.#settings.delete(name);
    else this.#settings.set(name, value);
    const pairs = [{ key: SESSION_STORE_OPTIONS, value: JSON.stringify(this.#ofSession()) }];
    await this.#connection.config({ set: { pairs } });
  }

  /** For work that goes through Hadoop. */
  async ensureConnectors(paths: readonly string[]): Promise<void> {
    for (const kind of storesOf(paths)) await this.#install?.(kind);
  }

  /** What one of Spark's own readers or writers needs among its options to reach `paths`. */
  async sparkOptions(paths: readonly string[], options: StoreOptions): Promise<Record<string, string>> {
    const kinds = storesOf(paths);
    if (kinds.length === 0) return {};
    await this.ensureConnectors(paths);
    const settings = { ...this.#ofSession(), ...options.reveal() };
    // Hadoop keeps one file system for each bucket, with the credentials of whoever came first.
    if (Object.keys(settings).length > 0) {
      for (const scheme of kinds.flatMap((kind) => STORES[kind].schemes)) {
        settings[`fs.${scheme}.impl.disable.cache`] = "true";
      }
    }
    if (paths.some((path) => /^s3:/i.test(path)) && !(await this.#hasOwnS3())) settings["fs.s3.impl"] = S3A_FILE_SYSTEM;
    return settings;
  }

  #ofSession(): Readonly<Record<string, string>> {
    return StoreOptions.among(Object.fromEntries(this.#settings)).reveal();
  }

  /** Only `SET` also looks in Hadoop's files. A platform that refuses to say has its own connectors. */
  async #isSet(name: string): Promise<boolean> {
    try {
      const table = await this.#connection.table({ sql: { query: `SET ${name}` } });
      return table.get(0)?.value !== "<undefined>";
    } catch (error) {
      if (error instanceof SparkError) return true;
      throw error;
    }
  }
}
