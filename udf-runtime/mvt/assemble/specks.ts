import { KeySorter } from "../../bytes/key-sorter.js";
import { GeometryType } from "../schema.js";
import { SPECK_CELL, speckCell } from "./bundle.js";
import type { Records } from "./records.js";

/** Up to this many of a layer's faint polygons in a tile stay where they are, so that a lone islet is not lost. */
const FEW_FAINT = 256;

/**
 * The specks of one tile, at most one for each layer, type and cell. A polygon's is faint if it has less area than the
 * smallest placeholder, one unit.
 */
export class Specks {
  private readonly byCell = new Map<number, number>();
  private readonly sorter = new KeySorter();

  constructor(private readonly records: Records) {}

  /** Takes the newest record, or takes it back out of `records`. */
  add(record: number): void {
    const { records } = this;
    const cell = speckCell(records.type(record), records.speckX(record), records.speckY(record));
    const key = records.layer(record) * 2 ** 18 + cell;
    const other = this.byCell.get(key);
    if (other !== undefined && records.byPriority(other, record) <= 0) {
      records.absorb(other, record);
      records.length = record;
    } else {
      if (other !== undefined) records.absorb(record, other);
      this.byCell.set(key, record);
    }
  }

  /** Hands over those that are to be drawn, and forgets all. */
  drain(keep: (record: number) => void): void {
    if (this.byCell.size === 0) return;
    const { records, sorter } = this;
    const faint = new Int32Array(this.byCell.size);
    const keys = sorter.reserve(faint.length);
    let count = 0;
    for (const speck of this.byCell.values()) {
      if (records.type(speck) === GeometryType.polygon && records.speckArea(speck) < 1) {
        keys[count] = (records.layer(speck) << 16) | zOrder(records.speckX(speck), records.speckY(speck));
        faint[count++] = speck;
      } else keep(speck);
    }
    this.byCell.clear();
    sorter.sort(faint, count);
    for (let start = 0, end = 1; end <= count; end++) {
      if (end < count && records.layer(faint[end]) === records.layer(faint[start])) continue;
      this.pool(faint.subarray(start, end), keep);
      start = end;
    }
  }

  /** Of one layer's faint specks, neighbours following each other, keeps one for each unit of their area. */
  private pool(faint: Int32Array, keep: (record: number) => void): void {
    const { records } = this;
    const isFew = faint.reduce((sum, speck) => sum + records.speckCount(speck), 0) <= FEW_FAINT;
    let kept = -1;
    let undrawnArea = 0.5;
    let undrawnCount = 0;
    for (let i = 0; i < faint.length; i++) {
      undrawnArea += records.speckArea(faint[i]);
      if (isFew || undrawnArea >= 1 || (kept < 0 && i === faint.length - 1)) {
        kept = faint[i];
        keep(kept);
        records.addToCount(kept, undrawnCount);
        undrawnArea -= 1;
        undrawnCount = 0;
      } else undrawnCount += records.speckCount(faint[i]);
    }
    records.addToCount(kept, undrawnCount);
  }
}

/** The place of a speck's cell on the Z-order curve. */
function zOrder(x: number, y: number): number {
  let place = 0;
  for (let bit = 128 * SPECK_CELL; bit >= SPECK_CELL; bit >>= 1)
    place = 4 * place + (y & bit ? 2 : 0) + (x & bit ? 1 : 0);
  return place;
}
