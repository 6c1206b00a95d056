/** Below this many bytes a loop beats the cost of making a view for `set`. */
const SHORT_COPY = 48;
/** The same for a loop that takes four at a time. */
const SHORT_WORD_COPY = 256;

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** A growing byte buffer. Fixed-width numbers are little-endian. */
export class ByteWriter {
  /** Replaced when it grows, so read it again after any write or `reserve`. */
  bytes: Buffer;
  view: DataView;
  length = 0;

  constructor(capacity = 256) {
    this.bytes = Buffer.allocUnsafeSlow(capacity);
    this.view = new DataView(this.bytes.buffer);
  }

  /** Makes room for `count` more bytes. */
  reserve(count: number): void {
    if (this.length + count > this.bytes.length) this.grow(this.length + count);
  }

  private grow(capacity: number): void {
    const larger = Buffer.allocUnsafeSlow(Math.max(capacity, this.bytes.length * 2));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.length++] = value;
  }

  uint32(value: number): void {
    this.reserve(4);
    this.view.setUint32(this.length, value, true);
    this.length += 4;
  }

  float32(value: number): void {
    this.reserve(4);
    this.view.setFloat32(this.length, value, true);
    this.length += 4;
  }

  float64(value: number): void {
    this.reserve(8);
    this.view.setFloat64(this.length, value, true);
    this.length += 8;
  }

  int64(value: bigint): void {
    this.reserve(8);
    this.view.setBigInt64(this.length, value, true);
    this.length += 8;
  }

  /** A protobuf varint, for a whole number from 0 to 2^53. */
  varint(value: number): void {
    this.reserve(8);
    if (value >= 16_384) {
      this.longVarint(value);
      return;
    }
    // Without a branch, since one byte and two are about as common.
    const isLong = (127 - value) >>> 31;
    this.view.setUint16(this.length, (value & 127) | (isLong << 7) | ((value >> 7) << 8), true);
    this.length += 1 + isLong;
  }

  private longVarint(value: number): void {
    const bytes = this.bytes;
    let at = this.length;
    let rest = value;
    while (rest > 0x7fffffff) {
      bytes[at++] = (rest % 128) | 128;
      rest = Math.floor(rest / 128);
    }
    while (rest > 127) {
      bytes[at++] = (rest & 127) | 128;
      rest >>>= 7;
    }
    bytes[at++] = rest;
    this.length = at;
  }

  /** A protobuf varint, for a whole number from 0 to 2^64 - 1. */
  bigVarint(value: bigint): void {
    let rest = value;
    while (rest > 0xfffffffffffffn) {
      this.byte(Number(rest & 127n) | 128);
      rest >>= 7n;
    }
    this.varint(Number(rest));
  }

  append(source: Uint8Array, start = 0, end = source.length): void {
    this.reserve(end - start);
    if (end - start < SHORT_COPY) {
      const bytes = this.bytes;
      let at = this.length;
      for (let i = start; i < end; i++) bytes[at++] = source[i];
    } else {
      this.bytes.set(new Uint8Array(source.buffer, source.byteOffset + start, end - start), this.length);
    }
    this.length += end - start;
  }

  /** As `append`, and quicker for short spans. */
  copy(source: DataView, start: number, end: number): void {
    const count = end - start;
    this.reserve(count);
    const { view, length: at } = this;
    this.length += count;
    if (count < 4) {
      for (let i = 0; i < count; i++) view.setUint8(at + i, source.getUint8(start + i));
    } else if (count < SHORT_WORD_COPY) {
      for (let i = 0; i < count - 4; i += 4) view.setInt32(at + i, source.getInt32(start + i, true), true);
      view.setInt32(at + count - 4, source.getInt32(end - 4, true), true);
    } else {
      this.bytes.set(new Uint8Array(source.buffer, source.byteOffset + start, count), at);
    }
  }

  /** The bytes behind their length as a varint. */
  delimited(source: Uint8Array, start = 0, end = source.length): void {
    this.varint(end - start);
    this.append(source, start, end);
  }

  utf8(text: string): void {
    this.reserve(text.length * 3);
    this.length += this.bytes.write(text, this.length);
  }

  /** What has been written, as a view that the next write may change. */
  written(): Buffer {
    return this.bytes.subarray(0, this.length);
  }
}

export function varintLength(value: number): number {
  if (value < 128) return 1;
  let length = 2;
  for (let limit = 16_384; value >= limit; limit *= 128) length++;
  return length;
}
