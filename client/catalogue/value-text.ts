/** The text of values that JavaScript has no exact type for. It is the same in results and in tiles. */

/** The unscaled value of a 128-bit decimal, from an array of them in four words each, the lowest first. */
export function readDecimal(words: Uint32Array, index: number): bigint {
  let value = 0n;
  for (let word = 3; word >= 0; word--) value = (value << 32n) | BigInt(words[4 * index + word]);
  return BigInt.asIntN(128, value);
}

export function decimalText(unscaled: bigint, scale: number): string {
  const digits = (unscaled < 0n ? -unscaled : unscaled).toString().padStart(scale + 1, "0");
  const point = digits.length - scale;
  return `${unscaled < 0n ? "-" : ""}${digits.slice(0, point)}${scale > 0 ? "." : ""}${digits.slice(point)}`;
}

export const dateText = (days: number): string => new Date(days * 86_400_000).toISOString().slice(0, -14);

/** ISO 8601, with only as many decimals as it needs, and a `Z` where it is an instant. */
export function timestampText(micros: bigint, isInstant: boolean): string {
  const fraction = ((micros % 1_000_000n) + 1_000_000n) % 1_000_000n;
  const seconds = new Date(Number((micros - fraction) / 1000n)).toISOString().slice(0, -5);
  return `${seconds}${fractionText(fraction, 6)}${isInstant ? "Z" : ""}`;
}

/** The decimals of a second, with their point, and nothing for a whole one. */
export const fractionText = (fraction: bigint, digits: number): string =>
  `.${fraction.toString().padStart(digits, "0")}`.replace(/\.?0*$/, "");

/** A time of day, with only as many decimals as it needs. */
export function timeText(nanos: bigint): string {
  const clock = new Date(Number(nanos / 1_000_000n)).toISOString().slice(11, 19);
  return `${clock}${fractionText(nanos % 1_000_000_000n, 9)}`;
}
