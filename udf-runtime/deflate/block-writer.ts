import type { ByteWriter } from "../bytes/byte-writer.js";
import { HuffmanCode } from "./huffman-code.js";
import {
  DISTANCE_SYMBOLS,
  distanceExtraBits,
  distanceSymbol,
  END_OF_BLOCK,
  LITERAL_SYMBOLS,
  lengthExtraBits,
  lengthSymbol,
} from "./symbols.js";

const STORED = 0;
const FIXED = 1;
const FITTED = 2;

/** With fewer tokens, describing a code costs more than the code saves. */
const FEWEST_TO_FIT = 160;
const LONGEST_STORED = 65_535;
const LENGTH_CODE_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
/** Of the symbols 16, 17 and 18, which repeat a length or a zero. */
const REPEAT_BITS = [2, 3, 7];

function fixedCode(size: number, lengthOf: (symbol: number) => number): HuffmanCode {
  const code = new HuffmanCode(size, 15);
  for (let symbol = 0; symbol < size; symbol++) code.lengths[symbol] = lengthOf(symbol);
  code.number();
  return code;
}

const FIXED_LITERALS = fixedCode(LITERAL_SYMBOLS, (n) => (n < 144 ? 8 : n < 256 ? 9 : n < 280 ? 7 : 8));
const FIXED_DISTANCES = fixedCode(DISTANCE_SYMBOLS, () => 5);

/** The extra bits that follow each symbol. */
const EXTRA_LENGTH_BITS = new Uint8Array(LITERAL_SYMBOLS).map((_, n) => (n < 265 || n > 284 ? 0 : (n - 261) >> 2));
const EXTRA_DISTANCE_BITS = new Uint8Array(DISTANCE_SYMBOLS).map((_, n) => Math.max(0, (n >> 1) - 1));

function fixedBits(tokens: Int32Array, count: number): number {
  const { lengths } = FIXED_LITERALS;
  let bits = lengths[END_OF_BLOCK];
  for (let i = 0; i < count; i++) {
    const token = tokens[i];
    if (token < 256) bits += lengths[token];
    else
      bits +=
        lengths[lengthSymbol(token & 255)] + lengthExtraBits(token & 255) + 5 + distanceExtraBits((token >> 8) - 1);
  }
  return bits;
}

/** Writes each block in the shortest of deflate's three forms. */
export class BlockWriter {
  /** Whoever makes the tokens counts their symbols in these, after `begin`. */
  readonly literals = new HuffmanCode(LITERAL_SYMBOLS, 15);
  readonly distances = new HuffmanCode(DISTANCE_SYMBOLS, 15);
  private readonly lengthCode = new HuffmanCode(LENGTH_CODE_ORDER.length, 7);
  /** The two codes' lengths in a row, and then as symbols of `lengthCode`, each with its extra bits above it. */
  private readonly lengths = new Uint8Array(LITERAL_SYMBOLS + DISTANCE_SYMBOLS);
  private readonly description = new Int32Array(LITERAL_SYMBOLS + DISTANCE_SYMBOLS);
  private descriptionLength = 0;
  private literalCount = 0;
  private distanceCount = 0;
  /** Fewer than 8 bits that are not yet in `out`. */
  private pending = 0;
  private pendingBits = 0;

  constructor(private readonly out: ByteWriter) {}

  begin(): void {
    this.literals.counts.fill(0)[END_OF_BLOCK] = 1;
    this.distances.counts.fill(0);
  }

  /** `tokens` stand for `source` from `start` up to `end`. */
  write(tokens: Int32Array, count: number, source: Uint8Array, start: number, end: number, isLast: boolean): void {
    this.out.reserve(6 * count + 512);
    const isShort = count < FEWEST_TO_FIT;
    const extraBits = isShort ? 0 : this.literals.bits(EXTRA_LENGTH_BITS) + this.distances.bits(EXTRA_DISTANCE_BITS);
    const fixed = isShort
      ? fixedBits(tokens, count)
      : this.literals.bits(FIXED_LITERALS.lengths) + this.distances.bits(FIXED_DISTANCES.lengths);
    const fitted = isShort ? fixed : this.fit();
    if (end - start <= LONGEST_STORED && 8 * (end - start + 4) < Math.min(fixed, fitted) + extraBits) {
      this.put(2 * STORED + Number(isLast), 3);
      this.align();
      this.put(end - start, 16);
      this.put((end - start) ^ 0xffff, 16);
      this.out.append(source, start, end);
    } else if (fitted < fixed) {
      this.put(2 * FITTED + Number(isLast), 3);
      this.putDescription();
      this.putTokens(tokens, count, this.literals, this.distances);
    } else {
      this.put(2 * FIXED + Number(isLast), 3);
      this.putTokens(tokens, count, FIXED_LITERALS, FIXED_DISTANCES);
    }
    if (isLast) this.align();
  }

  /** Fits the codes, and gives the bits that they and their symbols take. */
  private fit(): number {
    const { literals, distances, lengths, lengthCode } = this;
    literals.fit();
    distances.fit();
    this.literalCount = literals.lengths.findLastIndex(Boolean) + 1;
    this.distanceCount = distances.lengths.findLastIndex(Boolean) + 1;
    lengths.set(literals.lengths);
    lengths.set(distances.lengths, this.literalCount);
    const repeatBits = this.describe(this.literalCount + this.distanceCount);
    lengthCode.fit();
    return 14 + 3 * lengthCode.size + lengthCode.bits() + repeatBits + literals.bits() + distances.bits();
  }

  private describe(count: number): number {
    const { lengths, description } = this;
    const counts = this.lengthCode.counts.fill(0);
    this.descriptionLength = 0;
    for (let at = 0; at < count; ) {
      const length = lengths[at];
      const most = Math.min(count - at, length === 0 ? 138 : at > 0 && lengths[at - 1] === length ? 6 : 1);
      let run = 1;
      while (run < most && lengths[at + run] === length) run++;
      const symbol = run < 3 ? length : length > 0 ? 16 : run < 11 ? 17 : 18;
      description[this.descriptionLength++] = symbol < 16 ? symbol : symbol | ((run - (symbol < 18 ? 3 : 11)) << 8);
      counts[symbol]++;
      at += run < 3 ? 1 : run;
    }
    return counts[16] * REPEAT_BITS[0] + counts[17] * REPEAT_BITS[1] + counts[18] * REPEAT_BITS[2];
  }

  private putDescription(): void {
    const { lengths, codes } = this.lengthCode;
    const listed = Math.max(4, LENGTH_CODE_ORDER.findLastIndex((symbol) => lengths[symbol] > 0) + 1);
    this.put(this.literalCount - 257, 5);
    this.put(this.distanceCount - 1, 5);
    this.put(listed - 4, 4);
    for (let i = 0; i < listed; i++) this.put(lengths[LENGTH_CODE_ORDER[i]], 3);
    for (let i = 0; i < this.descriptionLength; i++) {
      const symbol = this.description[i] & 255;
      this.put(codes[symbol], lengths[symbol]);
      if (symbol >= 16) this.put(this.description[i] >> 8, REPEAT_BITS[symbol - 16]);
    }
  }

  /** As `put` for each part of each token, with the state in local variables. */
  private putTokens(tokens: Int32Array, count: number, literals: HuffmanCode, distances: HuffmanCode): void {
    const { codes, lengths } = literals;
    const { codes: distanceCodes, lengths: distanceLengths } = distances;
    const view = this.out.view;
    let at = this.out.length;
    let bits = this.pending;
    let held = this.pendingBits;
    for (let i = 0; i < count; i++) {
      const token = tokens[i];
      if (token < 256) {
        bits |= codes[token] << held;
        held += lengths[token];
      } else {
        const length = token & 255;
        const symbol = lengthSymbol(length);
        const extra = lengthExtraBits(length);
        bits |= (codes[symbol] | ((length & ((1 << extra) - 1)) << lengths[symbol])) << held;
        held += lengths[symbol] + extra;
        view.setInt32(at, bits, true);
        at += held >> 3;
        bits >>= held & 24;
        held &= 7;

        const distance = (token >> 8) - 1;
        const farSymbol = distanceSymbol(distance);
        const farExtra = distanceExtraBits(distance);
        bits |= distanceCodes[farSymbol] << held;
        held += distanceLengths[farSymbol];
        view.setInt32(at, bits, true);
        at += held >> 3;
        bits >>= held & 24;
        held &= 7;
        bits |= (distance & ((1 << farExtra) - 1)) << held;
        held += farExtra;
      }
      view.setInt32(at, bits, true);
      at += held >> 3;
      bits >>= held & 24;
      held &= 7;
    }
    this.out.length = at;
    this.pending = bits;
    this.pendingBits = held;
    this.put(codes[END_OF_BLOCK], lengths[END_OF_BLOCK]);
  }

  /** Up to 16 bits. Room must have been reserved. */
  private put(value: number, count: number): void {
    const bits = this.pending | (value << this.pendingBits);
    const held = this.pendingBits + count;
    this.out.view.setInt32(this.out.length, bits, true);
    this.out.length += held >> 3;
    this.pending = bits >> (held & 24);
    this.pendingBits = held & 7;
  }

  private align(): void {
    this.put(0, -this.pendingBits & 7);
  }
}
