/** A canonical Huffman code over a small alphabet, as deflate uses it (RFC 1951, 3.2.2). */
export class HuffmanCode {
  /** How often each symbol comes. */
  readonly counts: Int32Array;
  /** In bits, and 0 for a symbol with no code. */
  readonly lengths: Uint8Array;
  /** With the first bit lowest, as they are written. */
  readonly codes: Uint16Array;
  /** A count and its symbol in one number, so that they sort together. */
  private readonly ranked: Int32Array;
  private readonly weights: Int32Array;
  private readonly parents: Int32Array;
  private readonly perLength = new Int32Array(17);

  constructor(
    readonly size: number,
    private readonly longest: number,
  ) {
    this.counts = new Int32Array(size);
    this.lengths = new Uint8Array(size);
    this.codes = new Uint16Array(size);
    this.ranked = new Int32Array(size);
    this.weights = new Int32Array(2 * size);
    this.parents = new Int32Array(2 * size);
  }

  /** Fits the code to `counts`, each of which must be below 2^22. */
  fit(): void {
    const { counts, ranked, lengths } = this;
    let used = 0;
    for (let symbol = 0; symbol < this.size; symbol++) {
      if (counts[symbol] > 0) ranked[used++] = (counts[symbol] << 9) | symbol;
    }
    // Decoders refuse a code that is not complete, which takes two symbols.
    for (let symbol = 0; used < 2; symbol++) if (counts[symbol] === 0) ranked[used++] = (1 << 9) | symbol;
    ranked.subarray(0, used).sort();
    lengths.fill(0);
    // Raising the rarest counts flattens a tree that is too deep.
    for (let floor = 1; !this.growTree(used, floor); ) floor *= 2;
    this.number();
  }

  /** Gives the codes that follow from `lengths`. */
  number(): void {
    const { lengths, codes, perLength } = this;
    perLength.fill(0);
    for (let symbol = 0; symbol < this.size; symbol++) perLength[lengths[symbol]]++;
    for (let length = 1, next = 0; length <= 15; length++) {
      const count = perLength[length];
      perLength[length] = next;
      next = (next + count) << 1;
    }
    for (let symbol = 0; symbol < this.size; symbol++) {
      const length = lengths[symbol];
      if (length > 0) codes[symbol] = reversed(perLength[length]++) >> (16 - length);
    }
  }

  /** What `counts` take in this code, or with other lengths. */
  bits(lengths = this.lengths): number {
    let total = 0;
    for (let symbol = 0; symbol < this.size; symbol++) total += this.counts[symbol] * lengths[symbol];
    return total;
  }

  /** Leaves and inner nodes are two queues in ascending order. False if a leaf lies too deep. */
  private growTree(leaves: number, floor: number): boolean {
    const { ranked, weights, parents } = this;
    for (let leaf = 0; leaf < leaves; leaf++) weights[leaf] = Math.max(floor, ranked[leaf] >> 9);
    const root = 2 * leaves - 2;
    for (let node = leaves, leaf = 0, inner = leaves; node <= root; node++) {
      weights[node] = 0;
      for (let side = 0; side < 2; side++) {
        const child = leaf < leaves && (inner === node || weights[leaf] <= weights[inner]) ? leaf++ : inner++;
        weights[node] += weights[child];
        parents[child] = node;
      }
    }
    // Each node's parent gives way to its depth.
    parents[root] = 0;
    for (let node = root - 1; node >= 0; node--) parents[node] = parents[parents[node]] + 1;
    if (parents[0] > this.longest) return false;
    for (let leaf = 0; leaf < leaves; leaf++) this.lengths[ranked[leaf] & 511] = parents[leaf];
    return true;
  }
}

function reversed(code: number): number {
  let bits = ((code & 0x5555) << 1) | ((code >> 1) & 0x5555);
  bits = ((bits & 0x3333) << 2) | ((bits >> 2) & 0x3333);
  bits = ((bits & 0x0f0f) << 4) | ((bits >> 4) & 0x0f0f);
  return ((bits & 0xff) << 8) | (bits >> 8);
}
