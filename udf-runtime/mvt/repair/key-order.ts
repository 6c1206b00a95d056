/** Up to this many keys, insertion beats both merging and the cost of calling the built-in sort. */
const SHORT_RUN = 16;

export function sortKeys(keys: Float64Array, start: number, end: number): void {
  if (end - start > 2 * SHORT_RUN) {
    keys.subarray(start, end).sort();
    return;
  }
  for (let i = start + 1; i < end; i++) {
    const key = keys[i];
    let at = i;
    for (; at > start && keys[at - 1] > key; at--) keys[at] = keys[at - 1];
    keys[at] = key;
  }
}

/**
 * The indices from 0 up to `count` in the order of their keys, the lower index first among equals. The result is
 * either `first` or `second`, which must both hold `count`.
 */
export function orderByKey(keys: Float64Array, count: number, first: Int32Array, second: Int32Array): Int32Array {
  for (let i = 0; i < count; i++) {
    const runStart = i - (i % SHORT_RUN);
    const key = keys[i];
    let at = i;
    for (; at > runStart && keys[first[at - 1]] > key; at--) first[at] = first[at - 1];
    first[at] = i;
  }
  let order = first;
  let spare = second;
  for (let run = SHORT_RUN; run < count; run *= 2) {
    for (let start = 0; start < count; start += 2 * run) {
      merge(keys, order, spare, start, Math.min(start + run, count), Math.min(start + 2 * run, count));
    }
    const merged = spare;
    spare = order;
    order = merged;
  }
  return order;
}

function merge(keys: Float64Array, from: Int32Array, to: Int32Array, start: number, middle: number, end: number): void {
  let left = start;
  let right = middle;
  let at = start;
  while (left < middle && right < end) to[at++] = keys[from[right]] < keys[from[left]] ? from[right++] : from[left++];
  while (left < middle) to[at++] = from[left++];
  while (right < end) to[at++] = from[right++];
}
