import fs from "node:fs";
import { ByteWriter } from "../bytes/byte-writer.js";
import { ifPossible, writeAll } from "./disk.js";

const BUFFER_BYTES = 1 << 20;

/** A buffered file in a scratch folder, which takes care of hiding, publishing and removing it. */
export class ScratchFile {
  private readonly descriptor: number;
  private readonly buffer = new ByteWriter();
  private flushed = 0;
  private isOpen = true;

  constructor(path: string) {
    this.descriptor = fs.openSync(path, "wx");
  }

  get length(): number {
    return this.flushed + this.buffer.length;
  }

  append(bytes: Uint8Array): void {
    if (this.buffer.length + bytes.length > BUFFER_BYTES) this.flush();
    if (bytes.length > BUFFER_BYTES) this.write(bytes);
    else this.buffer.append(bytes);
  }

  /** `head` is written over the file's first bytes. */
  commit(head?: Uint8Array): void {
    this.flush();
    if (head) writeAll(this.descriptor, head, 0);
    this.close();
  }

  /** Never throws, and does nothing after a commit. */
  abort(): void {
    if (this.isOpen) ifPossible(() => this.close());
  }

  private flush(): void {
    this.write(this.buffer.written());
    this.buffer.length = 0;
  }

  private write(bytes: Uint8Array): void {
    writeAll(this.descriptor, bytes, this.flushed);
    this.flushed += bytes.length;
  }

  private close(): void {
    this.isOpen = false;
    fs.closeSync(this.descriptor);
  }
}
