import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { Compression, type Entry, type Header, PMTiles, ResolvedValueCache, type Source, tileIdToZxy } from "pmtiles";

export interface ArchiveTile {
  z: number;
  x: number;
  y: number;
  /** Decompressed as the header says. */
  bytes: Uint8Array;
}

export interface Archive {
  header: Header;
  metadata: Record<string, unknown>;
  /** The tile's decompressed bytes, if the archive has it. */
  getZxy(z: number, x: number, y: number): Promise<Uint8Array | undefined>;
  /** Every tile in the order of ids, with runs spelt out. Tiles of one run share their `bytes`. */
  tiles(): Generator<ArchiveTile>;
  /** The tile entries of all directories, in order. */
  entries: Entry[];
}

function decompress(bytes: Uint8Array, compression: Compression): Uint8Array {
  if (compression === Compression.Gzip) return gunzipSync(bytes);
  if (compression === Compression.None || compression === Compression.Unknown) return bytes;
  throw new Error(`Cannot undo compression ${compression}.`);
}

const ownBuffer = (bytes: Uint8Array): ArrayBuffer => new Uint8Array(bytes).buffer;

/** Reads an archive with the `pmtiles` package, which stops at zoom 26. A file is read whole, so none stays open. */
export async function openArchive(pathOrBytes: string | Uint8Array): Promise<Archive> {
  const file = typeof pathOrBytes === "string" ? readFileSync(pathOrBytes) : pathOrBytes;
  const source: Source = {
    getKey: () => "archive",
    getBytes: async (offset, length) => ({ data: ownBuffer(file.subarray(offset, offset + length)) }),
  };
  const inflate = async (data: ArrayBuffer, kind: Compression) => ownBuffer(decompress(new Uint8Array(data), kind));
  const cache = new ResolvedValueCache(100, true, inflate);
  const reader = new PMTiles(source, cache, inflate);
  const header = await reader.getHeader();

  const entries: Entry[] = [];
  const collect = async (offset: number, length: number): Promise<void> => {
    for (const entry of await cache.getDirectory(source, offset, length, header)) {
      if (entry.runLength > 0) entries.push(entry);
      else await collect(header.leafDirectoryOffset + entry.offset, entry.length);
    }
  };
  await collect(header.rootDirectoryOffset, header.rootDirectoryLength);

  return {
    header,
    metadata: (await reader.getMetadata()) as Record<string, unknown>,
    entries,
    async getZxy(z, x, y) {
      const tile = await reader.getZxy(z, x, y);
      return tile && new Uint8Array(tile.data);
    },
    *tiles() {
      for (const { tileId, runLength, offset, length } of entries) {
        const start = header.tileDataOffset + offset;
        const bytes = decompress(file.subarray(start, start + length), header.tileCompression);
        for (let id = tileId; id < tileId + runLength; id++) {
          const [z, x, y] = tileIdToZxy(id);
          yield { z, x, y, bytes };
        }
      }
    },
  };
}
