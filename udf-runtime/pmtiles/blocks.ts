/** Tiles cross a shuffle in blocks of consecutive ids. A block is the 8 by 8 tiles under one, or zooms 0 to 2. */

export const BLOCK_TILES = 64;

/** From zoom 3 on, every zoom's first id is this far short of a multiple of 64. */
const LEAD = 43;

export const blockOf = (tile: bigint): bigint => (tile + BigInt(LEAD)) >> 6n;

/** A tile's place in its block. */
export const slotOf = (tile: number): number => (tile + LEAD) & (BLOCK_TILES - 1);
