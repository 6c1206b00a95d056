const SLOT_BITS = 16;

/**
 * Where the specks that a task holds are, so that most of their neighbours can be merged into them unsent. It may forget
 * any, since the tile's assembly merges whatever comes.
 */
export class SpeckCache {
  /** For each slot: the tile, the cell, the priority and the offset of the fields, which is 0 where there is none. */
  private readonly slots = new Float64Array(4 << SLOT_BITS);
  private isEmpty = true;

  /** The offset of a speck of this cell that has a better priority, or else 0. */
  find(tile: number, cell: number, priority: number): number {
    const { slots } = this;
    const at = slotFor(tile, cell);
    return slots[at] === tile && slots[at + 1] === cell && slots[at + 2] < Math.fround(priority) ? slots[at + 3] : 0;
  }

  remember(tile: number, cell: number, priority: number, offset: number): void {
    const { slots } = this;
    const at = slotFor(tile, cell);
    slots[at] = tile;
    slots[at + 1] = cell;
    slots[at + 2] = Math.fround(priority);
    slots[at + 3] = offset;
    this.isEmpty = false;
  }

  clear(): void {
    if (!this.isEmpty) this.slots.fill(0);
    this.isEmpty = true;
  }
}

const slotFor = (tile: number, cell: number): number =>
  4 * (Math.imul(Math.imul(tile, 0x85ebca6b) + cell, 0x9e3779b1) >>> (32 - SLOT_BITS));
