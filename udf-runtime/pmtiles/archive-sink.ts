import type { ArchiveIndex } from "./header.js";

/** Where an archive goes. Each sink chooses the order of the sections. */
export interface ArchiveSink {
  /** Adds to the tile data. The caller may reuse `bytes` afterwards. */
  append(bytes: Uint8Array): void;
  /** Completes the archive, and gives its length in bytes. */
  commit(index: ArchiveIndex): number;
  /** Discards what has been written. It never throws, and does nothing after a commit. */
  abort(): void;
}
