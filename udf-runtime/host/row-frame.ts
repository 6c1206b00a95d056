/**
 * The encoding of single calls, which costs a small part of what an Arrow stream does. A value is a tag byte, then
 * nothing, 8 bytes of number, or a 4-byte count of the bytes, items or pairs that follow. All is little-endian.
 */

import { type DataType, t } from "../../client/catalogue/types.js";
import { dateText, timestampText } from "../../client/catalogue/value-text.js";
import { ByteWriter } from "../bytes/byte-writer.js";
import { Decimal, Dictionary, Struct, type Value } from "../columns/value.js";

const Tag = {
  null: 0,
  false: 1,
  true: 2,
  integer: 3,
  float: 4,
  string: 5,
  binary: 6,
  list: 7,
  struct: 8,
  map: 9,
  decimal: 10,
  date: 11,
  instant: 12,
  wallTime: 13,
} as const;

export function readRowFrame(frame: Buffer): Value {
  let at = 0;
  const skip = (length: number): number => {
    at += length;
    return at - length;
  };
  const long = (): bigint => frame.readBigInt64LE(skip(8));
  const count = (): number => frame.readUInt32LE(skip(4));
  const bytes = (): Buffer => frame.subarray(skip(count()), at);
  const pairs = (): (readonly [Value, Value])[] => Array.from({ length: count() }, () => [value(), value()] as const);

  function value(): Value {
    const tag = frame[at++];
    switch (tag) {
      case Tag.null:
        return null;
      case Tag.false:
      case Tag.true:
        return tag === Tag.true;
      case Tag.integer:
        return long();
      case Tag.float:
        return frame.readDoubleLE(skip(8));
      case Tag.string:
        return bytes().toString();
      case Tag.binary:
        return bytes();
      case Tag.list:
        return Array.from({ length: count() }, value);
      case Tag.struct: {
        const fields = pairs();
        return new Struct(
          fields.map(([name]) => name as string),
          fields.map(([, field]) => field),
        );
      }
      case Tag.map:
        return new Dictionary(pairs());
      case Tag.decimal:
        return new Decimal(bytes().toString());
      case Tag.date:
        return dateText(Number(long()));
      case Tag.instant:
      case Tag.wallTime:
        return timestampText(long(), tag === Tag.instant);
      default:
        throw new Error(`A row frame has the unknown tag ${tag}.`);
    }
  }
  return value();
}

/** Results, one after another. */
export class RowWriter {
  private readonly out = new ByteWriter();

  get length(): number {
    return this.out.length;
  }

  /** What has been written, which the next write replaces. */
  take(): Uint8Array {
    const bytes = this.out.written();
    this.out.length = 0;
    return bytes;
  }

  write(type: DataType, value: unknown): void {
    const out = this.out;
    if (value === null || value === undefined) {
      out.byte(Tag.null);
    } else if (type.kind === "boolean") {
      out.byte(value ? Tag.true : Tag.false);
    } else if (type.kind === "int" || type.kind === "bigint") {
      out.byte(Tag.integer);
      out.int64(BigInt(value as number | bigint));
    } else if (type.kind === "double") {
      out.byte(Tag.float);
      out.float64(value as number);
    } else if (type.kind === "array") {
      this.list(Tag.list, value as Iterable<unknown>, (item) => this.write(type.element, item));
    } else if (type.kind === "map") {
      this.list(Tag.map, value as ReadonlyMap<unknown, unknown>, ([key, item]) => {
        this.write(type.key, key);
        this.write(type.value, item);
      });
    } else if (type.kind === "struct") {
      this.list(Tag.struct, Object.keys(type.fields), (name) => {
        this.write(t.string, name);
        this.write(type.fields[name], (value as Record<string, unknown>)[name]);
      });
    } else {
      const bytes = typeof value === "string" ? Buffer.from(value) : (value as Uint8Array);
      out.byte(type.kind === "string" ? Tag.string : Tag.binary);
      out.uint32(bytes.length);
      out.append(bytes);
    }
  }

  private list<Item>(tag: number, items: Iterable<Item>, write: (item: Item) => void): void {
    this.out.byte(tag);
    const countAt = this.out.length;
    this.out.uint32(0);
    let count = 0;
    for (const item of items) {
      write(item);
      count++;
    }
    this.out.view.setUint32(countAt, count, true);
  }
}
