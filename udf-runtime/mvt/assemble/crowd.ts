/** Priorities are counted in eighths of an octave, downwards from 1. */
const BINS = 256;
const float = new Float32Array(1);
const floatBits = new Int32Array(float.buffer);

/**
 * What one task has sent to a tile that may be thinned.
 *
 * A thinned tile keeps the longest run of pieces, by priority, that fits. So whoever has sent pieces that alone would not
 * fit can hold back all of lower priority, and the tile comes out the same however the features were partitioned.
 */
export class Crowd {
  dropped = 0;
  private sentBytes = 0;
  /** The least bytes of the pieces sent since the tile became busy, by their priority. */
  private bins: Float64Array | undefined;
  /** The first bin that is still sent, and the bytes from it on. */
  private cutOff = 0;
  private wantedBytes = 0;

  constructor(
    readonly z: number,
    readonly index: number,
    private readonly budget: number,
  ) {}

  /** Until then nothing is counted by priority, and no tile under this one is worth watching. */
  get isBusy(): boolean {
    return this.bins !== undefined;
  }

  /** Whether to send a piece. One that is not sent is counted. */
  admits(priority: number, leastBytes: number): boolean {
    const bins = this.bins;
    if (bins === undefined) {
      this.sentBytes += leastBytes;
      if (8 * this.sentBytes > this.budget) this.bins = new Float64Array(BINS);
      return true;
    }
    float[0] = priority;
    const bin = Math.min(BINS - 1, (0x3f800000 - floatBits[0]) >> 20);
    if (bin < this.cutOff) {
      this.dropped++;
      return false;
    }
    bins[bin] += leastBytes;
    this.wantedBytes += leastBytes;
    while (this.wantedBytes - bins[this.cutOff] > this.budget) this.wantedBytes -= bins[this.cutOff++];
    return true;
  }
}
