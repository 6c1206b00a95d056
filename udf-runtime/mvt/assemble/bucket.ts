import { grown } from "../../bytes/grow.js";
import { IS_SPECK } from "./bundle.js";
import type { BundleReader } from "./bundle-reader.js";
import { Records } from "./records.js";
import { Specks } from "./specks.js";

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
  private readonly specks = new Specks(this.records);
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
    if (piece.flags & IS_SPECK) this.specks.add(this.records.add(piece));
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
    this.specks.drain(this.join);
  }

  private readonly join = (record: number): void => {
    if (this.count === this.members.length) this.members = grown(this.members, this.count + 1);
    this.members[this.count++] = record;
  };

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
}
