const INVALID = 0;
export const UNFINISHED = -1;

/** The length of the UTF-8 sequence that starts at `at` with a byte past ASCII, or INVALID, or UNFINISHED at `end`. */
export function sequenceLength(bytes: Uint8Array, at: number, end: number): number {
  const lead = bytes[at];
  if (lead < 0xc2 || lead > 0xf4) return INVALID;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  // The narrower ranges of a second byte rule out overlong forms, surrogates and what lies past U+10FFFF.
  let least = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  let most = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  for (let i = at + 1; i < at + length; i++) {
    if (i >= end) return UNFINISHED;
    if (bytes[i] < least || bytes[i] > most) return INVALID;
    least = 0x80;
    most = 0xbf;
  }
  return length;
}
