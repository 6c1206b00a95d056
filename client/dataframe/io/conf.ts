import { type ActionOptions, during } from "../../connect/action.js";
import type * as proto from "../../connect/generated/messages.js";
import type { Compiler } from "../../plan/compiler.js";
import { serverPath } from "./option-values.js";

const CHECKPOINT_FOLDER = "spark.sql.streaming.checkpointLocation";

/** The settings of a session. */
export class RuntimeConfig {
  readonly #compiler: Compiler;

  /** @internal */
  constructor(compiler: Compiler) {
    this.#compiler = compiler;
  }

  /** A setting's value, else Spark's default for it, else undefined. */
  async get(key: string, action?: ActionOptions): Promise<string | undefined> {
    const [pair] = await this.#ask({ getOption: { keys: [key] } }, action);
    return pair?.value;
  }

  /** All that have been set, on the server or in this session. */
  async getAll(action?: ActionOptions): Promise<Record<string, string>> {
    const pairs = await this.#ask({ getAll: {} }, action);
    return Object.fromEntries(pairs.map(({ key = "", value = "" }) => [key, value]));
  }

  async set(key: string, value: string | number | bigint | boolean, action?: ActionOptions): Promise<void> {
    const text = key === CHECKPOINT_FOLDER ? serverPath(String(value), this.#compiler.paths) : String(value);
    await this.#ask({ set: { pairs: [{ key, value: text }] } }, action);
    await during(action, () => this.#compiler.stores.noteSetting(key, text));
  }

  async unset(key: string, action?: ActionOptions): Promise<void> {
    await this.#ask({ unset: { keys: [key] } }, action);
    await during(action, () => this.#compiler.stores.noteSetting(key, undefined));
  }

  /** Whether Spark knows the setting and lets a session change it. */
  async isModifiable(key: string, action?: ActionOptions): Promise<boolean> {
    const [pair] = await this.#ask({ isModifiable: { keys: [key] } }, action);
    return pair?.value === "true";
  }

  async #ask(operation: proto.ConfigRequest_Operation, action?: ActionOptions): Promise<readonly proto.KeyValue[]> {
    const { pairs = [], warnings = [] } = await during(action, () => this.#compiler.connection.config(operation));
    for (const warning of warnings) process.emitWarning(warning, "SparkWarning");
    return pairs;
  }
}
