import { ByteWriter } from "../../bytes/byte-writer.js";
import { grown } from "../../bytes/grow.js";
import { KeySorter } from "../../bytes/key-sorter.js";
import { BLOCK_TILES, slotOf } from "../../pmtiles/blocks.js";

/** Takes a row for the shuffle: bundles of one block, of which the first is filed under `leaf`. */
export type RowSink = (leaf: number, data: ByteWriter) => void;

const HELD_BYTES = 15 << 20;
const HELD_BLOCKS = 65_536;
/** Spark batches rows by their count, so this bounds a batch. */
const ROW_BYTES = 16 << 10;

/** Holds a task's bundles until there are enough to make long rows of. */
export class Outbox {
  /** A bundle is written at the end, between `open` and `close`. */
  readonly held = new ByteWriter(1 << 20);
  private count = 0;
  /** Where each bundle starts, and the last one ends. */
  private offsets: Int32Array = new Int32Array(1024);
  /** A bundle's key is its block's number here, and its slot. */
  private readonly sorter = new KeySorter();
  /** The blocks by the id of their slot 0, and those ids by number. */
  private readonly numbers = new Map<number, number>();
  private readonly blocks: number[] = [];
  private readonly row = new ByteWriter(2 * ROW_BYTES);

  constructor(private readonly send: RowSink) {}

  get isFull(): boolean {
    return this.held.length >= HELD_BYTES || this.blocks.length >= HELD_BLOCKS;
  }

  /** Leaves room for the slot. */
  open(): void {
    this.held.byte(0);
  }

  close(leaf: number): void {
    const slot = slotOf(leaf);
    let block = this.numbers.get(leaf - slot);
    if (block === undefined) {
      block = this.blocks.push(leaf - slot) - 1;
      this.numbers.set(leaf - slot, block);
    }
    this.held.bytes[this.offsets[this.count]] = slot;
    this.sorter.reserve(this.count + 1)[this.count++] = block * BLOCK_TILES + slot;
    if (this.count === this.offsets.length) this.offsets = grown(this.offsets, this.count + 1);
    this.offsets[this.count] = this.held.length;
  }

  flush(): void {
    const { count, offsets, row, held } = this;
    const order = new Int32Array(count);
    for (let i = 0; i < count; i++) order[i] = i;
    this.sorter.sort(order, count);
    const keys = this.sorter.keys;
    for (let next = 0; next < count; ) {
      const block = keys[next] >> 6;
      const leaf = this.blocks[block] + (keys[next] & 63);
      row.length = 0;
      for (; next < count && keys[next] >> 6 === block && row.length < ROW_BYTES; next++) {
        row.copy(held.view, offsets[order[next]], offsets[order[next] + 1]);
      }
      this.send(leaf, row);
    }
    this.count = 0;
    held.length = 0;
    this.numbers.clear();
    this.blocks.length = 0;
  }
}
