import type * as proto from "../connect/generated/messages.js";
import { GbxError } from "../errors.js";

export type Literal = null | boolean | number | bigint | string | Uint8Array | Date;

export const isLiteral = (value: unknown): value is Literal =>
  value === null ||
  value instanceof Uint8Array ||
  value instanceof Date ||
  ["boolean", "number", "bigint", "string"].includes(typeof value);

export function compileLiteral(value: Literal): proto.Expression_Literal {
  if (value === null) return { null: { null: {} } };
  if (value instanceof Uint8Array) return { binary: value };
  if (value instanceof Date) {
    if (Number.isNaN(value.getTime())) throw new GbxError("An invalid Date cannot be sent to Spark.");
    return { timestamp: BigInt(value.getTime()) * 1000n };
  }
  switch (typeof value) {
    case "boolean":
      return { boolean: value };
    case "string":
      return { string: value };
    case "bigint":
      if (BigInt.asIntN(64, value) !== value) throw new GbxError(`${value} does not fit in a BIGINT.`);
      return { long: value };
    default:
      if (Object.is(value, value | 0)) return { integer: value };
      return Number.isSafeInteger(value) && value !== 0 ? { long: BigInt(value) } : { double: value };
  }
}
