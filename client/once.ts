interface Cache<K, V> {
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
  delete(key: K): unknown;
}

/** Does the work once for each key, and shares it among callers. Work that failed is tried again on the next call. */
export function once<V, K = void>(
  work: (key: K) => Promise<V>,
  cache: Cache<K, Promise<V>> = new Map(),
): (key: K) => Promise<V> {
  return (key) => {
    let result = cache.get(key);
    if (!result) {
      result = work(key);
      cache.set(key, result);
      result.catch(() => cache.delete(key));
    }
    return result;
  };
}
