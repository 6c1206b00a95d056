/** Up to here Spark's default of one task for each core is best, since a task has a fixed cost. */
const SMALL_SOURCE_BYTES = 1 << 30;

/** How many tasks should read so many pieces, of so many bytes in all. Undefined leaves it to Spark. */
export function taskCount(pieces: number, bytes: number, bytesPerTask: number): number | undefined {
  if (pieces <= 1) return 1;
  return bytes > SMALL_SOURCE_BYTES ? Math.min(pieces, Math.ceil(bytes / bytesPerTask)) : undefined;
}
