/** From plain values to Arrow columns, in the layout that Spark expects. */

import { type DataType as ArrowType, Data } from "apache-arrow";
import { type ArrayType, type DataType, type MapType, type StructType, t } from "../catalogue/types.js";
import { GbxError } from "../errors.js";
import { arrowType } from "./arrow-types.js";
import { fieldPath, isPlainObject, isRecord, Misfit, misfitError, type PathOf, shown } from "./misfit.js";
import * as scalars from "./scalars.js";
import { encodeVariant } from "./variant-encode.js";

/** Stands for the fields of a NULL struct, which may be NULL even where their type says otherwise. */
const ABSENT = Symbol("absent");
const NO_BYTES = new Uint8Array();
const MAX_BYTES = 2 ** 31 - 1;
/** Up to this length, a loop copies ASCII faster than a call into Node. */
const SHORT_TEXT = 32;

/** Calls back for each value that is not NULL. */
type Each = (visit: (value: unknown, index: number) => void) => void;

interface Source {
  readonly length: number;
  readonly each: Each;
  readonly pathOf: PathOf;
}

interface Layout {
  readonly offsets?: Int32Array;
  readonly values?: ArrayBufferView;
  readonly children?: Data[];
}

/** Throws a `GbxError` for a value that the type cannot hold exactly. `undefined` is NULL. */
export function dataOf(type: DataType, values: ArrayLike<unknown>, pathOf: PathOf = () => ""): Data {
  const { length } = values;
  const arrow = arrowType(type);
  const validity = bitmap(length);
  let nullCount = 0;
  const each: Each = (visit) => {
    let index = 0;
    try {
      for (; index < length; index++) {
        const value = values[index];
        if (value !== null && value !== undefined && value !== ABSENT) {
          validity[index >> 3] |= 1 << (index & 7);
          visit(value, index);
        } else if (type.notNull && value !== ABSENT) throw new Misfit("It is declared not null.");
        else nullCount++;
      }
    } catch (error) {
      throw error instanceof Misfit ? misfitError(pathOf(index), values[index], type, error.message) : error;
    }
  };
  const layout = layoutOf(type, { length, each, pathOf });
  const buffers = [layout.offsets, layout.values, nullCount > 0 ? validity : NO_BYTES];
  return new Data<ArrowType>(arrow, 0, length, nullCount, buffers as never, layout.children);
}

const bitmap = (length: number): Uint8Array => new Uint8Array(Math.ceil(length / 64) * 8);

function layoutOf(type: DataType, source: Source): Layout {
  const { length, each } = source;
  const fixed = <V>(values: ArrayBufferView & Record<number, V>, convert: (value: unknown) => V): Layout => {
    each((value, index) => {
      values[index] = convert(value);
    });
    return { values };
  };
  switch (type.kind) {
    case "boolean":
      return booleans(source);
    case "tinyint":
      return fixed(new Int8Array(length), (value) => scalars.toInteger(value, 8));
    case "smallint":
      return fixed(new Int16Array(length), (value) => scalars.toInteger(value, 16));
    case "int":
      return fixed(new Int32Array(length), (value) => scalars.toInteger(value, 32));
    case "bigint":
      return fixed(new BigInt64Array(length), scalars.toLong);
    case "float":
      return fixed(new Float32Array(length), scalars.toFloat);
    case "double":
      return fixed(new Float64Array(length), scalars.toDouble);
    case "date":
      return fixed(new Int32Array(length), scalars.toDays);
    case "time":
      return fixed(new BigInt64Array(length), (value) => scalars.toNanosOfDay(value, type));
    case "timestamp":
    case "timestamp_ntz":
      return fixed(new BigInt64Array(length), scalars.toMicros);
    case "year_month_interval":
      return fixed(new Int32Array(length), (value) => scalars.toMonths(value, type));
    case "day_time_interval":
      return fixed(new BigInt64Array(length), (value) => scalars.toDuration(value, type));
    case "calendar_interval":
      return { values: new Int32Array(wide(source, (value) => calendarBits(value))) };
    case "decimal":
      return { values: new Uint32Array(wide(source, (value) => scalars.toUnscaled(value, type))) };
    case "string":
    case "binary":
      return bytes(source, type.kind === "string");
    case "variant":
      return pair(source, t.binary, NO_BYTES, (value) => {
        const encoded = encodeVariant(value);
        return [encoded.value, encoded.metadata];
      });
    case "geometry":
    case "geography":
      return pair(source, t.int, 0, (value) => {
        const { srid, wkb } = scalars.toGeometry(value, type);
        return [srid, wkb];
      });
    case "array":
      return list(type, source);
    case "map":
      return map(type, source);
    case "struct":
      return struct(type, source);
    default:
      each(() => {
        throw new Misfit("Give null.");
      });
      return {};
  }
}

function booleans({ length, each }: Source): Layout {
  const values = bitmap(length);
  each((value, index) => {
    if (scalars.toBoolean(value)) values[index >> 3] |= 1 << (index & 7);
  });
  return { values };
}

/** Values of 128 bits. */
function wide({ length, each }: Source, convert: (value: unknown) => bigint): ArrayBuffer {
  const halves = new BigInt64Array(2 * length);
  each((value, index) => {
    const bits = convert(value);
    halves[2 * index] = bits;
    halves[2 * index + 1] = bits >> 64n;
  });
  return halves.buffer;
}

function calendarBits(value: unknown): bigint {
  const { months, days, micros } = scalars.toCalendarInterval(value);
  return ((micros * 1000n) << 64n) | (BigInt(days >>> 0) << 32n) | BigInt(months >>> 0);
}

/** Offsets from a function that appends a value and gives the new end. */
function offsetsOf({ length, each }: Source, append: (value: unknown) => number): Int32Array {
  const offsets = new Int32Array(length + 1);
  each((value, index) => {
    const end = append(value);
    if (end > MAX_BYTES) throw new GbxError("One batch of a column holds more than 2 GiB. Use smaller values.");
    offsets[index + 1] = end;
  });
  for (let index = 0; index < length; index++) if (offsets[index + 1] === 0) offsets[index + 1] = offsets[index];
  return offsets;
}

function bytes(source: Source, isText: boolean): Layout {
  let buffer = Buffer.alloc(16 * source.length);
  let end = 0;
  const reserve = (count: number): void => {
    if (end + count <= buffer.length) return;
    const larger = Buffer.alloc(Math.max(end + count, Math.min(2 * buffer.length, MAX_BYTES)));
    buffer.copy(larger, 0, 0, end);
    buffer = larger;
  };
  const appendBytes = (value: unknown): number => {
    const given = scalars.toBytes(value);
    reserve(given.length);
    buffer.set(given, end);
    end += given.length;
    return end;
  };
  const appendText = (value: unknown): number => {
    const text = typeof value === "string" ? value : scalars.toText(value);
    reserve(3 * text.length);
    let count = text.length <= SHORT_TEXT ? copyAscii(text, buffer, end) : 0;
    if (count < text.length) count = buffer.write(text, end, 3 * text.length);
    if (count > text.length) scalars.toText(text);
    end += count;
    return end;
  };
  const offsets = offsetsOf(source, isText ? appendText : appendBytes);
  return { offsets, values: new Uint8Array(buffer.buffer, buffer.byteOffset, end) };
}

/** Stops at the first character that is not ASCII, and gives the count. */
function copyAscii(text: string, target: Uint8Array, start: number): number {
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code > 127) return index;
    target[start + index] = code;
  }
  return text.length;
}

/** A struct of one value and some bytes, neither of which may be NULL even where the struct is. */
function pair(
  source: Source,
  type: DataType,
  filler: unknown,
  split: (value: unknown) => [unknown, Uint8Array],
): Layout {
  const firsts = new Array<unknown>(source.length).fill(filler);
  const seconds = new Array<Uint8Array>(source.length).fill(NO_BYTES);
  source.each((value, index) => {
    [firsts[index], seconds[index]] = split(value);
  });
  return { children: [dataOf(type, firsts), dataOf(t.binary, seconds)] };
}

const ownerOf = (offsets: Int32Array, item: number): number => offsets.findIndex((offset) => offset > item) - 1;

function list(type: ArrayType, source: Source): Layout {
  const items: unknown[] = [];
  const offsets = offsetsOf(source, (value) => {
    const isList = Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
    if (!isList) throw new Misfit("Give an array.");
    for (const item of value as Iterable<unknown>) items.push(item);
    return items.length;
  });
  const pathOf: PathOf = (item) => {
    const owner = ownerOf(offsets, item);
    return `${source.pathOf(owner)}[${item - offsets[owner]}]`;
  };
  return { offsets, children: [dataOf(type.element, items, pathOf)] };
}

function map(type: MapType, source: Source): Layout {
  const keys: unknown[] = [];
  const items: unknown[] = [];
  const offsets = offsetsOf(source, (value) => {
    if (!(value instanceof Map || isPlainObject(value))) throw new Misfit("Give a Map.");
    for (const [key, item] of value instanceof Map ? value : Object.entries(value)) {
      keys.push(key);
      items.push(item);
    }
    return keys.length;
  });
  const owner: PathOf = (entry) => source.pathOf(ownerOf(offsets, entry));
  const children = [
    dataOf(t.notNull(type.key), keys, (entry) => `A key of ${owner(entry) || "the map"}`),
    dataOf(type.value, items, (entry) => `${owner(entry)}[${shown(keys[entry])}]`),
  ];
  return { offsets, children: [new Data(arrowType(type).children[0].type, 0, keys.length, 0, undefined, children)] };
}

function struct({ fields }: StructType, { length, each, pathOf }: Source): Layout {
  const names = Object.keys(fields);
  const known = new Set(names);
  const isInherited = names.map((name) => name in Object.prototype);
  const columns = names.map(() => new Array<unknown>(length).fill(ABSENT));
  each((value, index) => {
    if (!isRecord(value)) throw new Misfit(`Give an object with the fields ${names.join(", ")}.`);
    for (const key of Object.keys(value)) {
      if (!known.has(key)) throw new Misfit(`It has "${key}", but the fields are ${names.join(", ")}.`);
    }
    for (let field = 0; field < names.length; field++) {
      columns[field][index] = isInherited[field] && !Object.hasOwn(value, names[field]) ? null : value[names[field]];
    }
  });
  return {
    children: names.map((name, field) =>
      dataOf(fields[name], columns[field], (index) => fieldPath(pathOf(index), name)),
    ),
  };
}
