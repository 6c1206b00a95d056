import { crc32 } from "node:zlib";
import { ByteWriter, viewOf } from "../bytes/byte-writer.js";
import { BlockWriter } from "./block-writer.js";
import { distanceSymbol, LONGEST_MATCH, lengthSymbol, matchToken, WINDOW } from "./symbols.js";

/** Deflate, with no name, no time and no operating system, so that equal input gives equal output. */
const HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff);
const HASH_BITS = 14;
const BLOCK_TOKENS = 16_384;

/**
 * Gzip for tiles. It tries one earlier place for each match, since longer searches find little more in them, and clears
 * no table between tiles, which is most of what zlib spends on a small one.
 */
export class Gzipper {
  private readonly out = new ByteWriter(1 << 16);
  private readonly blocks = new BlockWriter(this.out);
  private readonly tokens = new Int32Array(BLOCK_TOKENS);
  private tokenCount = 0;
  /** By the hash of four bytes, where they last came, plus `base`. Earlier inputs' places are thus out of the window. */
  private readonly places = new Int32Array(1 << HASH_BITS);
  private base = WINDOW + 1;

  /** The result holds until the next call. */
  compress(bytes: Uint8Array): Buffer {
    const { out } = this;
    if (this.base + bytes.length >= 2 ** 30) {
      this.places.fill(0);
      this.base = WINDOW + 1;
    }
    out.length = 0;
    out.append(HEADER);
    const view = viewOf(bytes);
    let start = 0;
    do {
      const end = this.findMatches(view, start, bytes.length);
      this.blocks.write(this.tokens, this.tokenCount, bytes, start, end, end === bytes.length);
      start = end;
    } while (start < bytes.length);
    this.base += bytes.length + WINDOW;
    out.uint32(crc32(bytes));
    out.uint32(bytes.length);
    return out.written();
  }

  /** Makes one block's tokens, and gives where it ends. */
  private findMatches(view: DataView, start: number, end: number): number {
    const { tokens, places, base } = this;
    this.blocks.begin();
    const literals = this.blocks.literals.counts;
    const distances = this.blocks.distances.counts;
    let count = 0;
    let at = start;
    while (at + 4 <= end && count < BLOCK_TOKENS) {
      const word = view.getInt32(at, true);
      const slot = Math.imul(word, 0x9e3779b1) >>> (32 - HASH_BITS);
      const earlier = places[slot] - base;
      places[slot] = at + base;
      if (at - earlier > WINDOW || view.getInt32(earlier, true) !== word) {
        tokens[count++] = word & 255;
        literals[word & 255]++;
        at++;
        continue;
      }
      const most = Math.min(LONGEST_MATCH, end - at);
      let length = 4;
      let difference = 0;
      while (difference === 0 && length + 4 <= most) {
        difference = view.getInt32(at + length, true) ^ view.getInt32(earlier + length, true);
        length += difference === 0 ? 4 : (31 - Math.clz32(difference & -difference)) >> 3;
      }
      tokens[count++] = matchToken(length, at - earlier);
      literals[lengthSymbol(length - 3)]++;
      distances[distanceSymbol(at - earlier - 1)]++;
      at += length;
    }
    for (; at < end && count < BLOCK_TOKENS; at++) {
      tokens[count++] = view.getUint8(at);
      literals[view.getUint8(at)]++;
    }
    this.tokenCount = count;
    return at;
  }
}
