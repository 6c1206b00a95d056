import { inspect } from "node:util";
import { PreciseDate } from "../../client/index.js";

/** A form for `toEqual`, which would otherwise overlook microseconds and classes. */
export function exact(value: unknown): unknown {
  if (value instanceof PreciseDate) return `${value.micros} microseconds`;
  if (Array.isArray(value)) return value.map(exact);
  if (value instanceof Map) return new Map([...value].map(([key, item]) => [exact(key), exact(item)]));
  if (typeof value !== "object" || value === null || value instanceof Date || value instanceof Uint8Array) return value;
  if (Object.getPrototypeOf(value) !== Object.prototype) return inspect(value);
  return new Map(Object.entries(value).map(([key, item]) => [key, exact(item)]));
}
