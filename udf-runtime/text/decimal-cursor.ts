/** Decimal numbers read straight from bytes, to exactly the double that `Number` gives. */

import { longQuotient, POWERS } from "./exact-decimal.js";

export interface ByteCursor {
  bytes: Buffer;
  at: number;
}

const ZERO = 0x30;
const MINUS = 0x2d;
const PLUS = 0x2b;
const DOT = 0x2e;
const LOWER_E = 0x65;

const EXACT_DIGITS = 15;

/** Reads the number at the cursor, up to `limit` at most, and moves past it. Gives NaN, and stays, where there is none. */
export function readDecimal(cursor: ByteCursor, limit: number): number {
  const bytes = cursor.bytes;
  const start = cursor.at;
  let at = start;
  const negative = bytes[at] === MINUS;
  if (negative || bytes[at] === PLUS) at++;

  // The first 15 digits, which a double always holds, make the head, and the rest of the fraction makes the tail.
  const first = at;
  let head = 0;
  for (; at < limit && isDigit(bytes[at]); at++) head = head * 10 + (bytes[at] - ZERO);
  const wholeDigits = at - first;
  let tail = 0;
  let tailDigits = 0;
  let scale = 0;
  if (at < limit && bytes[at] === DOT) {
    const fraction = ++at;
    const headEnd = Math.min(limit, first + EXACT_DIGITS + 1);
    for (; at < headEnd && isDigit(bytes[at]); at++) head = head * 10 + (bytes[at] - ZERO);
    for (; at < limit && isDigit(bytes[at]); at++, tailDigits++) tail = tail * 10 + (bytes[at] - ZERO);
    scale = at - fraction;
  }
  if (wholeDigits + scale === 0) return Number.NaN;

  const end = at < limit && (bytes[at] | 0x20) === LOWER_E ? exponentEnd(bytes, at, limit) : at;
  cursor.at = end;
  if (end === at && scale < POWERS.length && wholeDigits <= EXACT_DIGITS && tailDigits <= EXACT_DIGITS) {
    const value = tail === 0 ? head / POWERS[scale - tailDigits] : longQuotient(head, tail, tailDigits, scale);
    if (!Number.isNaN(value)) return negative ? -value : value;
  }
  return Number(bytes.toString("latin1", start, end));
}

function exponentEnd(bytes: Buffer, letter: number, limit: number): number {
  const first = bytes[letter + 1] === MINUS || bytes[letter + 1] === PLUS ? letter + 2 : letter + 1;
  let at = first;
  while (at < limit && isDigit(bytes[at])) at++;
  return at === first ? letter : at;
}

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}
