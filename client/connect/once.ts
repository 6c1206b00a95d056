import { currentAction } from "./action.js";

export interface Shared<V> {
  readonly result: Promise<V>;
  /** Of the action that started the work. */
  readonly signal: AbortSignal | undefined;
}

interface Cache<K, V> {
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
  delete(key: K): unknown;
}

/**
 * Does the work once for each key, and shares it among callers. Work that failed is tried again on the next call, and at
 * once by a caller who was only waiting when another's signal cancelled it.
 */
export function once<V, K = void>(
  work: (key: K) => Promise<V>,
  cache: Cache<K, Shared<V>> = new Map(),
): (key: K) => Promise<V> {
  return function get(key): Promise<V> {
    const { signal } = currentAction();
    const shared = cache.get(key);
    if (shared) {
      return shared.result.catch((error) => {
        if (shared.signal?.aborted && shared.signal !== signal) return get(key);
        throw error;
      });
    }
    const result = work(key);
    cache.set(key, { result, signal });
    result.catch(() => cache.delete(key));
    return result;
  };
}
