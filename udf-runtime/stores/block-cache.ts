import { readRange, StoreError } from "./stores.js";

const BLOCK_BYTES = 32 << 10;
const MOST_AHEAD = 128;
const MOST_BLOCKS = 1024;
const MOST_RUNS = 16;

/** Turns small reads into few requests. The further a reader has gone straight on, the further this reads ahead. */
export class BlockCache {
  /** By number and address, with the least recently used first. */
  private readonly blocks = new Map<string, Uint8Array>();
  /** How many blocks were fetched in a row, by the block that would come next. */
  private readonly runs = new Map<string, number>();

  read(address: string, size: number, into: Uint8Array, position: number): number {
    const end = Math.min(size, position + into.length);
    for (let at = position; at < end; ) {
      const number = Math.floor(at / BLOCK_BYTES);
      const key = `${number} ${address}`;
      const block = this.blocks.get(key) ?? this.fetch(address, size, number, Math.ceil(end / BLOCK_BYTES) - number);
      this.blocks.delete(key);
      this.blocks.set(key, block);
      const piece = block.subarray(at % BLOCK_BYTES, end - number * BLOCK_BYTES);
      into.set(piece, at - position);
      at += piece.length;
    }
    return Math.max(0, end - position);
  }

  private fetch(address: string, size: number, first: number, wanted: number): Uint8Array {
    const keyOf = (offset: number): string => `${first + offset} ${address}`;
    const run = this.runs.get(keyOf(0)) ?? 0;
    const most = Math.min(Math.max(wanted, Math.min(run, MOST_AHEAD)), MOST_BLOCKS / 4);
    let count = 1;
    while (count < most && (first + count) * BLOCK_BYTES < size && !this.blocks.has(keyOf(count))) count++;
    const length = Math.min(count * BLOCK_BYTES, size - first * BLOCK_BYTES);
    const bytes = readRange(address, first * BLOCK_BYTES, length);
    if (bytes.length < length) throw new StoreError(address, "changed");

    // Copies, or one block in use would keep all that came with it.
    const blockAt = (offset: number) =>
      new Uint8Array(bytes.subarray(offset * BLOCK_BYTES, (offset + 1) * BLOCK_BYTES));
    for (let offset = 1; offset < count; offset++) this.blocks.set(keyOf(offset), blockAt(offset));
    this.runs.delete(keyOf(0));
    this.runs.set(keyOf(count), run + count);
    trim(this.blocks, MOST_BLOCKS);
    trim(this.runs, MOST_RUNS);
    return blockAt(0);
  }
}

function trim(map: Map<string, unknown>, size: number): void {
  for (const key of map.keys()) {
    if (map.size <= size) return;
    map.delete(key);
  }
}
