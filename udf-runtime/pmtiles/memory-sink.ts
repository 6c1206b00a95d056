import { ByteWriter } from "../bytes/byte-writer.js";
import type { ArchiveSink } from "./archive-sink.js";
import { type ArchiveIndex, encodeHeaderAndRoot, HEADER_LENGTH } from "./header.js";

/** Builds an archive in memory, with no padding: header, root, metadata, leaves and tile data. */
export class MemorySink implements ArchiveSink {
  private tileData = new ByteWriter();
  private archive: Buffer | undefined;

  get bytes(): Buffer {
    if (this.archive === undefined) throw new Error("The archive has not been finished.");
    return this.archive;
  }

  append(bytes: Uint8Array): void {
    this.tileData.append(bytes);
  }

  commit(index: ArchiveIndex): number {
    const metadataOffset = HEADER_LENGTH + index.root.length;
    const tileDataOffset = metadataOffset + index.metadata.length + index.leaves.length;
    const front = encodeHeaderAndRoot(index, metadataOffset, tileDataOffset);
    this.archive = Buffer.concat([front, index.metadata, index.leaves, this.tileData.written()]);
    this.tileData = new ByteWriter();
    return this.archive.length;
  }

  abort(): void {
    this.tileData = new ByteWriter();
  }
}
