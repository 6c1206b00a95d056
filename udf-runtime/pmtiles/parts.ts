/**
 * A task that finishes many tiles leaves its packed rows in a file, its part, and sends only where each lies. The commit
 * then copies tiles from file to file, where it would take them through a shuffle and a sort.
 */

import fs from "node:fs";
import { join } from "node:path";
import { ByteWriter, viewOf } from "../bytes/byte-writer.js";
import { randomId } from "../output/disk.js";
import { ScratchFile } from "../output/scratch-file.js";

/** A reference is the part's name, the row's position and its length. No packed row is as short. */
const NAME_BYTES = 12;
const REFERENCE_BYTES = NAME_BYTES + 8 + 4;
const MOST_OPEN = 256;

export const isReference = (row: Uint8Array): boolean => row.length === REFERENCE_BYTES;

export class PartWriter {
  readonly name = randomId();
  private readonly file: ScratchFile;
  private readonly reference = new ByteWriter(REFERENCE_BYTES);

  constructor(folder: string) {
    this.file = new ScratchFile(join(folder, this.name));
    this.reference.append(Buffer.from(this.name, "hex"));
  }

  /** Gives the reference, which holds until the next call. */
  add(row: ByteWriter): ByteWriter {
    const { file, reference } = this;
    reference.length = NAME_BYTES;
    reference.float64(file.length);
    reference.uint32(row.length);
    file.append(row.written());
    return reference;
  }

  commit(): void {
    this.file.commit();
  }

  abort(): void {
    this.file.abort();
  }
}

export class PartReader {
  private readonly descriptors = new Map<string, number>();
  private readonly row = new ByteWriter();
  private readonly paths: ReadonlyMap<string, string>;

  constructor(names: readonly string[], paths: readonly string[]) {
    this.paths = new Map(names.map((name, index) => [name, paths[index]]));
  }

  /** Gives the row, which holds until the next call. */
  read(reference: Uint8Array): Uint8Array {
    const name = Buffer.from(reference.subarray(0, NAME_BYTES)).toString("hex");
    const position = viewOf(reference).getFloat64(NAME_BYTES, true);
    const length = viewOf(reference).getUint32(NAME_BYTES + 8, true);
    const { row } = this;
    row.length = 0;
    row.reserve(length);
    while (row.length < length) {
      const count = fs.readSync(this.open(name), row.bytes, row.length, length - row.length, position + row.length);
      if (count === 0) throw new Error(`${this.paths.get(name)} is shorter than the task that wrote it said.`);
      row.length += count;
    }
    return row.written();
  }

  close(): void {
    for (const descriptor of this.descriptors.values()) fs.closeSync(descriptor);
    this.descriptors.clear();
  }

  private open(name: string): number {
    if (!this.descriptors.has(name)) {
      if (this.descriptors.size >= MOST_OPEN) this.close();
      this.descriptors.set(name, fs.openSync(this.paths.get(name) as string, "r"));
    }
    return this.descriptors.get(name) as number;
  }
}
