import { InputError } from "../input-error.js";

/** Reads varints and protobuf fields from a span of bytes, never past its end. */
export class ByteReader {
  constructor(
    public bytes: Uint8Array,
    public at = 0,
    public end = bytes.length,
  ) {}

  /** Exact up to 2^53. */
  varint(): number {
    return this.at < this.end && this.bytes[this.at] < 128 ? this.bytes[this.at++] : this.longVarint();
  }

  private longVarint(): number {
    let value = 0;
    for (let weight = 1; weight < 2 ** 70 && this.at < this.end; weight *= 128) {
      const byte = this.bytes[this.at++];
      value += (byte & 127) * weight;
      if (byte < 128) return value;
    }
    throw new InputError(`a number is cut short at byte ${this.at}.`);
  }

  /** Moves past so many bytes, and gives where they start. */
  skip(length: number): number {
    if (length > this.end - this.at) throw new InputError(`a field is cut short at byte ${this.at}.`);
    this.at += length;
    return this.at - length;
  }

  /** Moves past bytes that follow their length, and gives where they start. They end at `at`. */
  delimited(): number {
    return this.skip(this.varint());
  }

  /** Moves past the value of a field with this tag. */
  skipField(tag: number): void {
    const wireType = tag % 8;
    if (tag < 8 || tag > 0xffffffff || ![0, 1, 2, 5].includes(wireType))
      throw new InputError(`byte ${this.at - 1} does not start a field.`);
    if (wireType === 0) this.varint();
    else if (wireType === 2) this.delimited();
    else this.skip(wireType === 1 ? 8 : 4);
  }
}
