import { GbxError } from "../errors.js";

export const MAX_PRECISION = 38;

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d{1,3}))?$/i;

export interface DecimalParts {
  readonly unscaled: bigint;
  readonly scale: number;
}

export function parseDecimal(text: string): DecimalParts | undefined {
  const match = DECIMAL.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction, exponent = "0"] = match;
  const unscaled = BigInt(`${sign}${whole}${fraction}`);
  const scale = fraction.length - Number(exponent);
  return scale < 0 ? { unscaled: unscaled * 10n ** BigInt(-scale), scale: 0 } : { unscaled, scale };
}

/** The unscaled value at another scale, unless that would drop digits. */
export function rescaled({ unscaled, scale }: DecimalParts, wanted: number): bigint | undefined {
  if (wanted === scale) return unscaled;
  const factor = 10n ** BigInt(Math.abs(wanted - scale));
  if (wanted > scale) return unscaled * factor;
  return unscaled % factor === 0n ? unscaled / factor : undefined;
}

export const precisionOf = ({ unscaled, scale }: DecimalParts): number =>
  Math.max(scale, String(unscaled < 0n ? -unscaled : unscaled).length);

/** A decimal where a string would be taken for text: in a variant, or as a literal. */
export class ExactDecimal {
  constructor(readonly decimal: string) {
    const parts = parseDecimal(decimal);
    if (!parts || precisionOf(parts) > MAX_PRECISION) {
      throw new GbxError(`"${decimal}" is not a decimal of at most ${MAX_PRECISION} digits.`);
    }
  }

  toString(): string {
    return this.decimal;
  }

  toJSON(): string {
    return this.decimal;
  }
}
