import { InputError } from "../input-error.js";

export const MAX_ZOOM = 31;

/** A position along a zoom's Hilbert curve has two bits for each level. It is split so that each half fits a number. */
const LOW_LEVELS = 15;
const LOW_BITS = BigInt(2 * LOW_LEVELS);
const LOW_SPAN = 4 ** LOW_LEVELS;
/** The deepest zoom whose ids are all below 2^53. */
const MAX_NUMBER_ZOOM = 26;

const FIRST_IDS = Array.from({ length: MAX_ZOOM + 2 }, (_, z) => (4n ** BigInt(z) - 1n) / 3n);
/** The id of each zoom's first tile, where that fits a number. */
export const FIRST_NUMBERS = Float64Array.from(FIRST_IDS.slice(0, MAX_NUMBER_ZOOM + 1), Number);
const SIDES = Float64Array.from({ length: MAX_ZOOM + 1 }, (_, z) => 2 ** z);

export interface TileAddress {
  z: number;
  x: number;
  y: number;
}

/** The id of a zoom's first tile, which is the number of tiles above it. Zoom 32 gives the end of all ids. */
export function firstTileId(z: number): bigint {
  return FIRST_IDS[z];
}

export function tileId(z: number, x: number, y: number): bigint {
  if (!Number.isInteger(z) || z < 0 || z > MAX_ZOOM) {
    throw new InputError(`z is ${z}, but must be a whole number from 0 to ${MAX_ZOOM}.`);
  }
  checkIndex("x", x, z);
  checkIndex("y", y, z);
  let high = 0;
  let low = 0;
  // x and y as seen from the current quadrant, in which the curve is flipped or transposed.
  let u = x | 0;
  let v = y | 0;
  for (let level = z - 1; level >= 0; level--) {
    const right = (u >> level) & 1;
    const down = (v >> level) & 1;
    const quadrant = (3 * right) ^ down;
    if (level >= LOW_LEVELS) high = 4 * high + quadrant;
    else low = (low << 2) | quadrant;
    if (down === 0) {
      const transposed = u ^ -right;
      u = v ^ -right;
      v = transposed;
    }
  }
  if (z <= MAX_NUMBER_ZOOM) return BigInt(FIRST_NUMBERS[z] + high * LOW_SPAN + low);
  return FIRST_IDS[z] + (BigInt(high) << LOW_BITS) + BigInt(low);
}

export function tileZoom(id: bigint): number {
  if (id < 0n || id >= FIRST_IDS[MAX_ZOOM + 1]) {
    throw new InputError(`The tile id is ${id}, but must be from 0 to ${FIRST_IDS[MAX_ZOOM + 1] - 1n}.`);
  }
  let z = 0;
  for (let step = 16; step > 0; step >>= 1) {
    if (id >= FIRST_IDS[z + step]) z += step;
  }
  return z;
}

export function tileAddress(id: bigint): TileAddress {
  const z = tileZoom(id);
  const position = id - FIRST_IDS[z];
  const high = z <= LOW_LEVELS ? 0 : Number(position >> LOW_BITS);
  const low = Number(z <= LOW_LEVELS ? position : BigInt.asUintN(2 * LOW_LEVELS, position));
  let x = 0;
  let y = 0;
  for (let level = 0; level < z; level++) {
    const quadrant = (level < LOW_LEVELS ? low >>> (2 * level) : high >>> (2 * (level - LOW_LEVELS))) & 3;
    const right = quadrant >> 1;
    const down = (quadrant ^ right) & 1;
    if (down === 0) {
      const flip = right * ((1 << level) - 1);
      const transposed = x ^ flip;
      x = y ^ flip;
      y = transposed;
    }
    x |= right << level;
    y |= down << level;
  }
  return { z, x, y };
}

function checkIndex(name: string, index: number, z: number): void {
  if (!Number.isInteger(index) || index < 0 || index >= SIDES[z]) {
    throw new InputError(`${name} is ${index}, but at zoom ${z} must be a whole number from 0 to ${SIDES[z] - 1}.`);
  }
}
