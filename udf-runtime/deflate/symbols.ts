/** Deflate's alphabets (RFC 1951, 3.2.5), and the tokens in which a block's bytes and matches wait for their codes. */

export const END_OF_BLOCK = 256;
export const LITERAL_SYMBOLS = 288;
export const DISTANCE_SYMBOLS = 30;
export const LONGEST_MATCH = 258;
export const WINDOW = 32_768;

/** A token below 256 is that byte. Any other is a match. */
export const matchToken = (length: number, distance: number): number => (distance << 8) | (length - 3);

/** The next four take a length less 3, or a distance less 1. */
export const lengthExtraBits = (rest: number): number => (rest < 8 || rest === 255 ? 0 : 29 - Math.clz32(rest));

export function lengthSymbol(rest: number): number {
  const extra = lengthExtraBits(rest);
  return rest === 255 ? 285 : 257 + 4 * extra + (rest >> extra);
}

export const distanceExtraBits = (rest: number): number => 30 - Math.clz32(rest | 2);

export function distanceSymbol(rest: number): number {
  const extra = distanceExtraBits(rest);
  return 2 * extra + (rest >> extra);
}
