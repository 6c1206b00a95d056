import fs from "node:fs";
import { ByteWriter } from "../../bytes/byte-writer.js";
import { writeAll } from "../../output/disk.js";

const FLUSH_BYTES = 1 << 20;

/** A new file, filled through a buffer. */
export class FileWriter {
  readonly out = new ByteWriter();
  private readonly descriptor: number;
  private flushed = 0;

  private constructor(path: string) {
    this.descriptor = fs.openSync(path, "wx");
  }

  /** Gives `work` a file, and then flushes and closes it. */
  static using<Result>(path: string, work: (file: FileWriter) => Result): Result {
    const file = new FileWriter(path);
    try {
      const result = work(file);
      file.flush();
      return result;
    } finally {
      fs.closeSync(file.descriptor);
    }
  }

  get size(): number {
    return this.flushed + this.out.length;
  }

  flushIfFull(): void {
    if (this.out.length >= FLUSH_BYTES) this.flush();
  }

  /** Writes over the start of the file. */
  setHeader(header: Uint8Array): void {
    this.flush();
    writeAll(this.descriptor, header, 0);
  }

  private flush(): void {
    writeAll(this.descriptor, this.out.written(), this.flushed);
    this.flushed += this.out.length;
    this.out.length = 0;
  }
}
