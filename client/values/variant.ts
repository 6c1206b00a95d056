/** What both directions share of the variant encoding, which Parquet's VariantEncoding.md specifies. */

import type { ExactDecimal } from "./decimals.js";

type Scalar = null | boolean | number | bigint | string | Uint8Array | Date | ExactDecimal;

/** The content of a VARIANT. */
export type Variant = Scalar | Variant[] | { [key: string]: Variant };

/** A property that is `undefined` is left out, as in JSON. */
export type VariantInput = Scalar | readonly VariantInput[] | { readonly [key: string]: VariantInput | undefined };

/** A variant on its way from one Arrow column to another. */
export class EncodedVariant {
  constructor(
    readonly value: Uint8Array,
    readonly metadata: Uint8Array,
  ) {}
}

/** The low two bits of a value's first byte. */
export const Basic = { primitive: 0, shortString: 1, object: 2, array: 3 } as const;

/** The other six bits, for a primitive. */
export const Primitive = {
  null: 0,
  true: 1,
  false: 2,
  int8: 3,
  int16: 4,
  int32: 5,
  int64: 6,
  double: 7,
  decimal4: 8,
  decimal8: 9,
  decimal16: 10,
  date: 11,
  timestamp: 12,
  timestampNtz: 13,
  float: 14,
  binary: 15,
  string: 16,
  uuid: 20,
} as const;
