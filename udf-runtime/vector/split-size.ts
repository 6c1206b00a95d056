const MIN_SPLIT_BYTES = 64 * 1024;
const MAX_SPLIT_BYTES = 16 * 1024 * 1024;
const SPLITS = 16;
/** Each split of a stream decodes everything before it again, so more of them only add work. */
const STREAM_SPLITS = 4;

/** The size to aim for when splitting an input of `bytes`. */
export function splitSize(bytes: number, seekable: boolean): number {
  const most = Math.max(1, Math.floor(bytes / MIN_SPLIT_BYTES));
  const wanted = seekable ? Math.max(SPLITS, Math.ceil(bytes / MAX_SPLIT_BYTES)) : STREAM_SPLITS;
  return Math.max(1, Math.ceil(bytes / Math.min(most, wanted)));
}

/** Where the split that starts `done` bytes in should end. Ends keep to multiples of `size`, so errors do not add up. */
export function splitEnd(done: number, size: number): number {
  return (Math.round(done / size) + 1) * size;
}
