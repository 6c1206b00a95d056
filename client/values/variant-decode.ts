import { decimalText } from "../catalogue/value-text.js";
import { GbxError } from "../errors.js";
import { ExactDecimal, parseDecimal, rescaled } from "./decimals.js";
import type { TimeForms } from "./time-readers.js";
import { Basic, Primitive } from "./variant.js";

export function decodeVariant(value: Uint8Array, metadata: Uint8Array, times: TimeForms): unknown {
  const bytes = bufferOf(value);
  const keys = keysOf(bufferOf(metadata));

  const read = (at: number): unknown => {
    const basic = bytes[at] & 3;
    const info = bytes[at] >> 2;
    if (basic === Basic.primitive) return primitive(info, bytes, at + 1, times);
    if (basic === Basic.shortString) return bytes.toString("utf8", at + 1, at + 1 + info);

    const isObject = basic === Basic.object;
    const countWidth = info & (isObject ? 16 : 4) ? 4 : 1;
    const idWidth = isObject ? ((info >> 2) & 3) + 1 : 0;
    const offsetWidth = (info & 3) + 1;
    const length = bytes.readUIntLE(at + 1, countWidth);
    const ids = at + 1 + countWidth;
    const offsets = ids + length * idWidth;
    const first = offsets + (length + 1) * offsetWidth;
    const items = Array.from({ length }, (_, index) =>
      read(first + bytes.readUIntLE(offsets + index * offsetWidth, offsetWidth)),
    );
    if (!isObject) return items;
    return Object.fromEntries(
      items.map((item, index) => [keys[bytes.readUIntLE(ids + index * idWidth, idWidth)], item]),
    );
  };
  return read(0);
}

const bufferOf = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

function keysOf(metadata: Buffer): string[] {
  const width = (metadata[0] >> 6) + 1;
  const length = metadata.readUIntLE(1, width);
  const start = (index: number): number =>
    1 + (length + 2) * width + metadata.readUIntLE(1 + (index + 1) * width, width);
  return Array.from({ length }, (_, index) => metadata.toString("utf8", start(index), start(index + 1)));
}

function primitive(type: number, bytes: Buffer, at: number, times: TimeForms): unknown {
  switch (type) {
    case Primitive.null:
      return null;
    case Primitive.true:
    case Primitive.false:
      return type === Primitive.true;
    case Primitive.int8:
    case Primitive.int16:
    case Primitive.int32:
      return bytes.readIntLE(at, 1 << (type - Primitive.int8));
    case Primitive.int64:
      return exactNumber(bytes.readBigInt64LE(at), 0);
    case Primitive.float:
      return bytes.readFloatLE(at);
    case Primitive.double:
      return bytes.readDoubleLE(at);
    case Primitive.decimal4:
      return exactNumber(BigInt(bytes.readInt32LE(at + 1)), bytes[at]);
    case Primitive.decimal8:
      return exactNumber(bytes.readBigInt64LE(at + 1), bytes[at]);
    case Primitive.decimal16:
      return exactNumber((bytes.readBigInt64LE(at + 9) << 64n) | bytes.readBigUInt64LE(at + 1), bytes[at]);
    case Primitive.date:
      return times.date(bytes.readInt32LE(at));
    case Primitive.timestamp:
    case Primitive.timestampNtz:
      return times.timestamp(bytes.readBigInt64LE(at), type === Primitive.timestamp);
    case Primitive.binary:
      return new Uint8Array(bytes.subarray(at + 4, at + 4 + bytes.readUInt32LE(at)));
    case Primitive.string:
      return bytes.toString("utf8", at + 4, at + 4 + bytes.readUInt32LE(at));
    case Primitive.uuid:
      return bytes.toString("hex", at, at + 16).replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
    default:
      throw new GbxError(`A variant holds a value of the unknown type ${type}. Select it with to_json.`);
  }
}

/** A `number` wherever one prints as the same value. */
function exactNumber(unscaled: bigint, scale: number): number | bigint | ExactDecimal {
  if (scale === 0) return Number.isSafeInteger(Number(unscaled)) ? Number(unscaled) : unscaled;
  const text = decimalText(unscaled, scale);
  const printed = parseDecimal(String(Number(text)));
  return printed && rescaled(printed, scale) === unscaled ? Number(text) : new ExactDecimal(text);
}
