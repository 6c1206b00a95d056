import { type DecimalParts, ExactDecimal, MAX_PRECISION, parseDecimal, precisionOf } from "./decimals.js";
import { isPlainObject, Misfit, shown } from "./misfit.js";
import { toMicros, toText } from "./scalars.js";
import { Basic, EncodedVariant, Primitive } from "./variant.js";

const VERSION = 1;
const MAX_SHORT_STRING = 63;
/** Spark's own limit for JSON. It also stops an object that contains itself. */
const MAX_DEPTH = 1000;

/** Each key of the whole variant, and its number. */
type Keys = Map<string, number>;

export function encodeVariant(value: unknown): EncodedVariant {
  if (value instanceof EncodedVariant) return value;
  const keys: Keys = new Map();
  const encoded = encode(value, keys, 0);
  const names = [...keys.keys()].map((key) => Buffer.from(key));
  const offsets = offsetsOf(names);
  const width = widthOf(Math.max(names.length, offsets[names.length]));
  const header = Uint8Array.of(VERSION | ((width - 1) << 6));
  return new EncodedVariant(encoded, Buffer.concat([header, unsigned([names.length, ...offsets], width), ...names]));
}

function encode(value: unknown, keys: Keys, depth: number): Uint8Array {
  if (depth > MAX_DEPTH) throw new Misfit(`It contains itself, or is nested more than ${MAX_DEPTH} deep.`);
  if (Array.isArray(value)) return container(Array.from(value, (item) => encode(item, keys, depth + 1)));
  if (!isPlainObject(value)) return scalar(value);
  // Spark finds a field by binary search, in the order of Java's strings, which is JavaScript's too.
  const names = Object.keys(value)
    .filter((name) => value[name] !== undefined)
    .sort();
  for (const name of names) if (!keys.has(name)) keys.set(toText(name), keys.size);
  const ids = names.map((name) => keys.get(name) as number);
  return container(
    names.map((name) => encode(value[name], keys, depth + 1)),
    ids,
  );
}

/** An array, or with `ids` an object. */
function container(items: readonly Uint8Array[], ids?: readonly number[]): Uint8Array {
  const offsets = offsetsOf(items);
  const isLarge = items.length > 0xff;
  const offsetWidth = widthOf(offsets[items.length]);
  const idWidth = widthOf(ids?.reduce((most, id) => Math.max(most, id), 0) ?? 0);
  const info = (offsetWidth - 1) | (ids ? ((idWidth - 1) << 2) | (Number(isLarge) << 4) : Number(isLarge) << 2);
  return Buffer.concat([
    Uint8Array.of((info << 2) | (ids ? Basic.object : Basic.array)),
    unsigned([items.length], isLarge ? 4 : 1),
    unsigned(ids ?? [], idWidth),
    unsigned(offsets, offsetWidth),
    ...items,
  ]);
}

function scalar(value: unknown): Uint8Array {
  if (value === null || value === undefined) return primitive(Primitive.null);
  if (typeof value === "boolean") return primitive(value ? Primitive.true : Primitive.false);
  if (typeof value === "bigint") return integer(value);
  if (typeof value === "number") {
    if (Number.isSafeInteger(value) && !Object.is(value, -0)) return integer(BigInt(value));
    return primitive(Primitive.double, new Uint8Array(Float64Array.of(value).buffer));
  }
  if (typeof value === "string") {
    const text = Buffer.from(toText(value));
    if (text.length > MAX_SHORT_STRING) return primitive(Primitive.string, unsigned([text.length], 4), text);
    return Buffer.concat([Uint8Array.of((text.length << 2) | Basic.shortString), text]);
  }
  if (value instanceof Uint8Array) return primitive(Primitive.binary, unsigned([value.length], 4), value);
  if (value instanceof Date) return primitive(Primitive.timestamp, signed(toMicros(value), 8));
  if (value instanceof ExactDecimal) return decimal(parseDecimal(value.decimal) as DecimalParts);
  throw new Misfit(`A variant cannot hold ${shown(value)}. Use plain objects, arrays and scalars.`);
}

function integer(value: bigint): Uint8Array {
  const size = [8, 16, 32, 64].findIndex((bits) => BigInt.asIntN(bits, value) === value);
  return size < 0 ? decimal({ unscaled: value, scale: 0 }) : primitive(Primitive.int8 + size, signed(value, 1 << size));
}

function decimal(parts: DecimalParts): Uint8Array {
  const size = [9, 18, MAX_PRECISION].findIndex((digits) => precisionOf(parts) <= digits);
  if (size < 0) throw new Misfit(`A variant cannot hold a number of more than ${MAX_PRECISION} digits.`);
  return primitive(Primitive.decimal4 + size, Uint8Array.of(parts.scale), signed(parts.unscaled, 4 << size));
}

const primitive = (type: number, ...parts: Uint8Array[]): Uint8Array =>
  Buffer.concat([Uint8Array.of(type << 2), ...parts]);

const signed = (value: bigint, width: number): Uint8Array =>
  new Uint8Array(BigInt64Array.of(value, value >> 64n).buffer, 0, width);

const widthOf = (most: number): number => (most <= 0xff ? 1 : most <= 0xffff ? 2 : most <= 0xffffff ? 3 : 4);

function unsigned(numbers: readonly number[], width: number): Uint8Array {
  const bytes = Buffer.allocUnsafe(numbers.length * width);
  for (const [index, number] of numbers.entries()) bytes.writeUIntLE(number, index * width, width);
  return bytes;
}

function offsetsOf(items: readonly Uint8Array[]): number[] {
  const offsets = [0];
  for (const [index, item] of items.entries()) offsets.push(offsets[index] + item.length);
  return offsets;
}
