import { ByteWriter } from "../bytes/byte-writer.js";
import { grown } from "../bytes/grow.js";

const SMALL_TABLE = 64;

/** A layer's keys or values: each distinct one once, numbered in the order first seen, ready to copy into the tile. */
export class ByteTable {
  /** The entries as protobuf fields. */
  readonly fields = new ByteWriter();
  private count = 0;
  /** For each entry: its hash, and where its bytes start and end in `fields`. */
  private entries: Int32Array = new Int32Array(3 * SMALL_TABLE);
  /** Open addressing over the first `mask + 1` slots, at most half full. A slot holds an entry's number plus 1. */
  private slots: Int32Array = new Int32Array(SMALL_TABLE);
  private mask = SMALL_TABLE - 1;

  constructor(private readonly tag: number) {}

  clear(): void {
    this.fields.length = 0;
    this.count = 0;
    this.resize(SMALL_TABLE);
  }

  intern(source: DataView, start: number, end: number): number {
    const hash = hashOf(source, start, end);
    let slot = hash & this.mask;
    for (; this.slots[slot] !== 0; slot = (slot + 1) & this.mask) {
      const index = this.slots[slot] - 1;
      if (this.entries[3 * index] === hash && this.holds(index, source, start, end)) return index;
    }
    return this.add(slot, hash, source, start, end);
  }

  private add(slot: number, hash: number, source: DataView, start: number, end: number): number {
    const index = this.count++;
    this.fields.byte(this.tag);
    this.fields.varint(end - start);
    this.fields.copy(source, start, end);
    if (3 * this.count > this.entries.length) this.entries = grown(this.entries, 3 * this.count);
    this.entries[3 * index] = hash;
    this.entries[3 * index + 1] = this.fields.length - (end - start);
    this.entries[3 * index + 2] = this.fields.length;
    this.slots[slot] = index + 1;
    if (2 * this.count > this.mask) this.resize(4 * (this.mask + 1));
    return index;
  }

  private holds(index: number, source: DataView, start: number, end: number): boolean {
    const own = this.entries[3 * index + 1];
    if (this.entries[3 * index + 2] - own !== end - start) return false;
    const view = this.fields.view;
    let i = 0;
    for (; i + 4 <= end - start; i += 4) {
      if (view.getInt32(own + i, true) !== source.getInt32(start + i, true)) return false;
    }
    for (; i < end - start; i++) if (view.getUint8(own + i) !== source.getUint8(start + i)) return false;
    return true;
  }

  private resize(size: number): void {
    if (size > this.slots.length) this.slots = new Int32Array(size);
    else this.slots.fill(0, 0, size);
    this.mask = size - 1;
    for (let index = 0; index < this.count; index++) {
      let slot = this.entries[3 * index] & this.mask;
      while (this.slots[slot] !== 0) slot = (slot + 1) & this.mask;
      this.slots[slot] = index + 1;
    }
  }
}

function hashOf(source: DataView, start: number, end: number): number {
  let hash = end - start;
  let at = start;
  for (; at + 4 <= end; at += 4) hash = mixed(hash, source.getInt32(at, true));
  for (; at < end; at++) hash = mixed(hash, source.getUint8(at));
  return mixed(hash, 0);
}

function mixed(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}
