/** Tiles cross a shuffle in blocks of consecutive ids. A block is the 8 by 8 tiles under one, or zooms 0 to 2. */

export const BLOCK_TILES = 64;

/** From zoom 3 on, every zoom's first id is 43 short of a multiple of 64. */
export const blockOf = (tile: bigint): bigint => (tile + 43n) >> 6n;
