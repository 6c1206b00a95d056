import { grown } from "./grow.js";

const FEW = 48;

/** Sorts numbers by unsigned 32-bit keys, a byte at a time, and keeps its buffers for the next sort. */
export class KeySorter {
  /** Put each item's key here, at the item's place. They are sorted along with the items. */
  keys: Int32Array = new Int32Array(FEW);
  private otherKeys: Int32Array = new Int32Array(FEW);
  private otherItems: Int32Array = new Int32Array(FEW);
  private readonly places = new Int32Array(256);

  /** Gives `keys`, with room for `count`. What it held stays. */
  reserve(count: number): Int32Array {
    if (count > this.keys.length) this.keys = grown(this.keys, count);
    return this.keys;
  }

  /** Items with equal keys keep their order, or take that of `compare`. */
  sort(items: Int32Array, count: number, compare?: (a: number, b: number) => number): void {
    if (count <= FEW) this.insert(items, count);
    else this.distribute(items, count);
    if (!compare) return;
    const keys = this.keys;
    for (let start = 0, end = 1; end <= count; end++) {
      if (end < count && keys[end] === keys[start]) continue;
      if (end - start > 1) items.subarray(start, end).sort(compare);
      start = end;
    }
  }

  private insert(items: Int32Array, count: number): void {
    const keys = this.keys;
    for (let next = 1; next < count; next++) {
      const key = keys[next];
      const item = items[next];
      let at = next;
      for (; at > 0 && keys[at - 1] >>> 0 > key >>> 0; at--) {
        keys[at] = keys[at - 1];
        items[at] = items[at - 1];
      }
      keys[at] = key;
      items[at] = item;
    }
  }

  private distribute(items: Int32Array, count: number): void {
    this.otherKeys = grown(this.otherKeys, count);
    this.otherItems = grown(this.otherItems, count);
    const { keys, otherKeys, otherItems, places } = this;
    let varying = 0;
    for (let i = 1; i < count; i++) varying |= keys[i] ^ keys[0];
    for (let shift = 0; shift < 32; shift += 8) {
      if (((varying >> shift) & 255) === 0) continue;
      places.fill(0);
      for (let i = 0; i < count; i++) places[(keys[i] >> shift) & 255]++;
      for (let digit = 0, place = 0; digit < 256; digit++) {
        place += places[digit];
        places[digit] = place - places[digit];
      }
      for (let i = 0; i < count; i++) {
        const place = places[(keys[i] >> shift) & 255]++;
        otherKeys[place] = keys[i];
        otherItems[place] = items[i];
      }
      keys.set(otherKeys.subarray(0, count));
      items.set(otherItems.subarray(0, count));
    }
  }
}
