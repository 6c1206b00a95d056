import { grown } from "../../bytes/grow.js";
import { IS_SPECK, speckCell } from "./bundle.js";
import type { BundleReader } from "./bundle-reader.js";
import { Records } from "./records.js";

/**
 * The records of one tile, reused for the next. Like a `Crowd`, it drops pieces that cannot be in the finished tile, but
 * never specks, since their area may belong to a placeholder that stays.
 */
export class Bucket {
  readonly records = new Records(1 << 16);
  /** Offsets in `records`. */
  members: Int32Array = new Int32Array(64);
  count = 0;
  dropped = 0;
  /** Infinite where the tile is not thinned. */
  budget = Number.POSITIVE_INFINITY;
  /** The least that the pieces take in the tile. */
  leastBytes = 0;
  /** By layer and cell. */
  private readonly specks = new Map<number, number>();
  private worstPriority = Number.POSITIVE_INFINITY;

  clear(budget: number): void {
    this.records.length = 0;
    this.count = 0;
    this.dropped = 0;
    this.budget = budget;
    this.leastBytes = 0;
    this.worstPriority = Number.POSITIVE_INFINITY;
  }

  add(piece: BundleReader): void {
    if (piece.flags & IS_SPECK) this.admitSpeck(this.records.add(piece));
    else if (piece.priority > this.worstPriority) this.dropped++;
    else this.admit(this.records.add(piece));
  }

  admit(record: number): void {
    this.join(record);
    this.leastBytes += this.records.leastBytes(record);
    if (this.leastBytes > 2 * this.budget && this.count > 1) this.thin();
  }

  /** Makes members of the specks, after which nothing may be added. */
  close(): void {
    if (this.specks.size === 0) return;
    for (const speck of this.specks.values()) this.join(speck);
    this.specks.clear();
  }

  private join(record: number): void {
    if (this.count === this.members.length) this.members = grown(this.members, this.count + 1);
    this.members[this.count++] = record;
  }

  private thin(): void {
    const { members, records } = this;
    records.sortByPriority(members, this.count);
    let kept = 0;
    for (this.leastBytes = 0; this.leastBytes <= this.budget; kept++)
      this.leastBytes += records.leastBytes(members[kept]);
    this.dropped += this.count - kept;
    this.count = kept;
    this.worstPriority = records.priority(members[kept - 1]);
  }

  /** Takes the newest record, or takes it back out of `records`. */
  private admitSpeck(record: number): void {
    const records = this.records;
    const cell = speckCell(records.type(record), records.speckX(record), records.speckY(record));
    const key = records.layer(record) * 2 ** 18 + cell;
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
