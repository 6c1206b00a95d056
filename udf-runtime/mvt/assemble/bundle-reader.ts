import { ByteReader } from "../../bytes/byte-reader.js";
import { viewOf } from "../../bytes/byte-writer.js";
import { HAS_PRIORITY, hashPriority, IS_LAST } from "./bundle.js";

/** Walks the bundles of one row. Its fields describe the piece that it stands on, by offsets in `view`. */
export class BundleReader extends ByteReader {
  readonly view: DataView;
  stem = 0;
  stemLength = 0;
  keyLength = 0;
  attributeCount = 0;
  flags = 0;
  priority = 0.5;
  commands = 0;
  commandsLength = 0;
  private stemPriority = 0.5;

  constructor(bytes: Uint8Array) {
    super(bytes);
    this.view = viewOf(bytes);
  }

  /** That of the next bundle, or a number above all slots after the last. */
  get slot(): number {
    return this.at < this.end ? this.bytes[this.at] : 256;
  }

  /** A reader of the bundles to come, which shares no memory with the row. */
  rest(): BundleReader {
    return new BundleReader(new Uint8Array(this.bytes.subarray(this.at)));
  }

  /** False where it holds no pieces, but a height and a count to be read with `varint`. */
  openBundle(): boolean {
    this.at++;
    this.stemLength = this.varint();
    if (this.stemLength === 0) return false;
    this.keyLength = this.varint();
    this.attributeCount = this.varint();
    this.stem = this.at;
    this.at += this.stemLength;
    this.stemPriority = Math.fround(hashPriority(this.view.getUint32(this.stem + this.keyLength - 4)));
    this.flags = 0;
    return true;
  }

  /** False after the bundle's last. */
  nextPiece(): boolean {
    if (this.flags & IS_LAST) return false;
    this.flags = this.bytes[this.at++];
    this.priority = this.stemPriority;
    if (this.flags & HAS_PRIORITY) {
      this.priority = this.view.getFloat32(this.at, true);
      this.at += 4;
    }
    this.commandsLength = this.varint();
    this.commands = this.at;
    this.at += this.commandsLength;
    return true;
  }
}
