import type { ScratchFile } from "../output/scratch-file.js";
import type { ArchiveSink } from "./archive-sink.js";
import { type ArchiveIndex, encodeHeaderAndRoot, FIRST_FETCH } from "./header.js";

/**
 * Streams an archive to a file. Room for the header and root is left at the front, so that the tile data is written
 * once, in its final place, with the metadata and leaves after it.
 */
export class FileSink implements ArchiveSink {
  constructor(private readonly file: ScratchFile) {
    file.append(new Uint8Array(FIRST_FETCH));
  }

  append(bytes: Uint8Array): void {
    this.file.append(bytes);
  }

  commit(index: ArchiveIndex): number {
    this.append(index.metadata);
    this.append(index.leaves);
    this.file.commit(encodeHeaderAndRoot(index, FIRST_FETCH + index.tileDataLength, FIRST_FETCH));
    return this.file.length;
  }

  abort(): void {
    this.file.abort();
  }
}
