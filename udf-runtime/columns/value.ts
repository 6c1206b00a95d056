/** Spark's values as kernels see them. Every integer is a `bigint` and every floating number a `number`. */

export type Value = null | boolean | bigint | number | string | Uint8Array | Decimal | Value[] | Struct | Dictionary;

/** Dates and timestamps need no class of their own: they come as ISO 8601 text. */
export class Decimal {
  constructor(readonly text: string) {}
}

export class Struct {
  constructor(
    readonly names: readonly string[],
    readonly values: readonly Value[],
  ) {}

  get(name: string): Value | undefined {
    return this.values[this.names.indexOf(name)];
  }
}

/** A MAP. */
export class Dictionary {
  constructor(readonly entries: readonly (readonly [Value, Value])[]) {}
}

/** Any kind of number, widened. */
export function numberOf(value: Value): number | undefined {
  if (value instanceof Decimal) return Number(value.text);
  return typeof value === "number" || typeof value === "bigint" ? Number(value) : undefined;
}

/** What a value is, for an error that says what was expected instead. */
export function describe(value: Value): string {
  if (value instanceof Uint8Array) return "BINARY";
  if (value instanceof Decimal) return "a DECIMAL";
  if (value instanceof Struct) return "a STRUCT";
  if (value instanceof Dictionary) return "a MAP";
  if (Array.isArray(value)) return "an ARRAY";
  if (typeof value === "bigint") return "an integer";
  if (typeof value === "number") return "a floating-point number";
  return typeof value === "string" ? "text" : "a BOOLEAN";
}
