import { ExecutionError } from "./errors.js";

/**
 * What a session can give its workers once they say that they lack it. The client cannot always tell beforehand, since
 * a CRS or a path may be a value of a row.
 */
export class Remedies {
  readonly #supplies = new Map<string, () => Promise<unknown>>();

  /** `words` are those by which a failure asks for `supply`. */
  add(words: string, supply: () => Promise<unknown>): void {
    this.#supplies.set(words, supply);
  }

  /** For one request. Supplies what a failure asks for, and throws one that asks for nothing or has asked before. */
  cure(): (error: unknown) => Promise<void> {
    const untried = new Map(this.#supplies);
    return async (error) => {
      const found = [...untried].find(([words]) => error instanceof ExecutionError && error.message.includes(words));
      if (!found) throw error;
      const [words, supply] = found;
      untried.delete(words);
      await supply();
    };
  }

  /** Makes a request again after each failure that can be cured. */
  async around<R>(request: () => Promise<R>): Promise<R> {
    const cure = this.cure();
    for (;;) {
      try {
        return await request();
      } catch (error) {
        await cure(error);
      }
    }
  }
}
