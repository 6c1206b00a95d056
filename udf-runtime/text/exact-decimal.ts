/** Between doubles and decimals of everyday size, exactly, and faster than by way of a string. */

import type { ByteWriter } from "../bytes/byte-writer.js";

const [MINUS, POINT, ZERO] = Buffer.from("-.0");
const DECIMALS = 7;
const SCALE = 10 ** DECIMALS;
const LONGEST = 25;

/**
 * Writes what `String` gives: the fewest digits that read back as the same double. That is slow, so numbers with up to
 * seven decimals, as most stored coordinates have, go a shorter way. No two decimals of 15 digits read as one double.
 */
export function writeNumber(value: number, out: ByteWriter): void {
  out.reserve(LONGEST);
  const size = Math.abs(value);
  const scaled = Math.round(size * SCALE);
  if (!(size >= 1e-6 && size < 1e8 && scaled / SCALE === size)) {
    const text = String(value);
    for (let i = 0; i < text.length; i++) out.bytes[out.length++] = text.charCodeAt(i);
    return;
  }
  const whole = size | 0;
  if (value < 0) out.bytes[out.length++] = MINUS;
  let digits = 1;
  for (let limit = 10; whole >= limit; limit *= 10) digits++;
  writeDigits(whole, digits, out);
  if (whole === size) return;
  out.bytes[out.length++] = POINT;
  writeDigits((scaled - whole * SCALE) | 0, DECIMALS, out);
  while (out.bytes[out.length - 1] === ZERO) out.length--;
}

function writeDigits(value: number, count: number, out: ByteWriter): void {
  const { bytes, length } = out;
  let rest = value;
  for (let at = length + count - 1; at >= length; at--) {
    const tens = (rest / 10) | 0;
    bytes[at] = ZERO + rest - 10 * tens;
    rest = tens;
  }
  out.length += count;
}

/** Every one of these is exact. */
export const POWERS = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/**
 * (head × 10^tailDigits + tail) / 10^scale, for digits that one double cannot hold. The correction to a first quotient
 * is good to 50 bits, so the sum is rounded rightly unless it lies next to a tie. Then the result is NaN.
 */
export function longQuotient(head: number, tail: number, tailDigits: number, scale: number): number {
  const divisor = POWERS[scale];
  const high = head * POWERS[tailDigits];
  const low = productError(head, POWERS[tailDigits], high) + tail;
  const quotient = high / divisor;
  const back = quotient * divisor;
  const correction = (high - back - productError(quotient, divisor, back) + low) / divisor;
  const value = quotient + correction * (1 + 1e-12);
  return value === quotient + correction * (1 - 1e-12) ? value : Number.NaN;
}

/** Exactly what rounding took from `product`, which is a × b (Dekker's method). */
function productError(a: number, b: number, product: number): number {
  const aSplit = 134217729 * a;
  const aHigh = aSplit - (aSplit - a);
  const aLow = a - aHigh;
  const bSplit = 134217729 * b;
  const bHigh = bSplit - (bSplit - b);
  const bLow = b - bHigh;
  return aLow * bLow - (product - aHigh * bHigh - aLow * bHigh - aHigh * bLow);
}
