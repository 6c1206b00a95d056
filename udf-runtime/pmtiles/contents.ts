import { grown } from "../bytes/grow.js";
import { DIGEST_LENGTH } from "./tile-digest.js";

const WORDS = DIGEST_LENGTH / 4;

/** The distinct tiles of an archive, numbered in the order that they are stored, and found by their digests. */
export class Contents {
  count = 0;
  /** Content `i` has the bytes of the tile data from `offsets[i]` up to `offsets[i + 1]`. */
  offsets: Float64Array = new Float64Array(65);
  private digests: Int32Array = new Int32Array(64 * WORDS);
  /** A hash table with linear probing, at most three quarters full. A slot holds its content's number plus 1. */
  private slots = new Int32Array(128);

  get byteLength(): number {
    return this.offsets[this.count];
  }

  /** The number of the content with this digest. One not seen before is placed last, and `count` grows. */
  intern(digest: Uint8Array, byteLength: number): number {
    const content = this.count;
    this.digests = grown(this.digests, (content + 1) * WORDS);
    for (let word = 0, at = 0; word < WORDS; word++, at += 4) {
      this.digests[content * WORDS + word] =
        digest[at] | (digest[at + 1] << 8) | (digest[at + 2] << 16) | (digest[at + 3] << 24);
    }
    const slot = this.slotFor(content);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;

    this.slots[slot] = ++this.count;
    this.offsets = grown(this.offsets, this.count + 1);
    this.offsets[this.count] = this.offsets[content] + byteLength;
    if (4 * this.count > 3 * this.slots.length) this.rehash();
    return content;
  }

  /** The slot that holds a content with the same digest, or else the free one where it belongs. */
  private slotFor(content: number): number {
    const mask = this.slots.length - 1;
    let slot = this.digests[content * WORDS] & mask;
    while (this.slots[slot] !== 0 && !this.sameDigest(this.slots[slot] - 1, content)) slot = (slot + 1) & mask;
    return slot;
  }

  private sameDigest(a: number, b: number): boolean {
    for (let word = 0; word < WORDS; word++) {
      if (this.digests[a * WORDS + word] !== this.digests[b * WORDS + word]) return false;
    }
    return true;
  }

  private rehash(): void {
    this.slots = new Int32Array(2 * this.slots.length);
    for (let content = 0; content < this.count; content++) this.slots[this.slotFor(content)] = content + 1;
  }
}
