import type { Records } from "./records.js";

/** Specks within a square of this many tile units become one. */
export const SPECK_CELL = 16;

/**
 * The records of one tile, both before the shuffle and after it.
 *
 * A thinned tile keeps the longest run of records, by priority, that fits. So whoever holds records that alone would not
 * fit can drop all of lower priority, and the tile comes out the same however the features were partitioned. Specks are
 * never dropped here, since their area may belong to a placeholder that stays.
 */
export class Bucket {
  /** Offsets in `records`. */
  pieces: number[] = [];
  /** By layer, type and cell. */
  specks: Map<number, number> | undefined;
  dropped = 0;
  private leastBytes = 0;
  private worstPriority = Number.POSITIVE_INFINITY;

  /** `budget` is infinite where the tile is not thinned. */
  constructor(
    private readonly records: Records,
    readonly budget: number,
  ) {}

  /** Takes the newest record, or takes it back out of `records`. */
  admit(record: number): void {
    const records = this.records;
    if (records.isSpeck(record)) {
      this.admitSpeck(record);
    } else if (records.priority(record) > this.worstPriority) {
      this.dropped++;
      records.length = record;
    } else {
      this.pieces.push(record);
      this.leastBytes += records.leastBytes(record);
      if (this.leastBytes > 2 * this.budget && this.pieces.length > 1) this.thin();
    }
  }

  /** Drops what cannot be in the finished tile. */
  thin(): void {
    if (this.leastBytes <= this.budget) return;
    const { pieces, records } = this;
    pieces.sort(records.byPriority);
    let kept = 0;
    for (this.leastBytes = 0; this.leastBytes <= this.budget; kept++)
      this.leastBytes += records.leastBytes(pieces[kept]);
    this.dropped += pieces.length - kept;
    pieces.length = kept;
    this.worstPriority = records.priority(pieces[kept - 1]);
  }

  all(): number[] {
    return this.specks ? [...this.pieces, ...this.specks.values()] : this.pieces;
  }

  private admitSpeck(record: number): void {
    const records = this.records;
    const cell =
      Math.floor(records.speckY(record) / SPECK_CELL) * 256 + Math.floor(records.speckX(record) / SPECK_CELL);
    const key = (records.layer(record) * 4 + records.type(record)) * 65536 + cell;
    this.specks ??= new Map();
    const other = this.specks.get(key);
    if (other !== undefined && records.byPriority(other, record) <= 0) {
      records.absorb(other, record);
      records.length = record;
    } else {
      if (other !== undefined) records.absorb(record, other);
      this.specks.set(key, record);
    }
  }
}
