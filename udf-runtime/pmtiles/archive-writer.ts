import { gzipSync } from "node:zlib";
import type { ArchiveSink } from "./archive-sink.js";
import { Contents } from "./contents.js";
import { type Coverage, resolveCoverage } from "./coverage.js";
import { buildDirectories } from "./directories.js";
import { Entries } from "./entries.js";
import type { Bounds } from "./header.js";
import { firstTileId, tileZoom } from "./tile-id.js";

/** Zooms, bounds and centre are derived from the tiles unless given. */
export interface ArchiveDescription extends Partial<Coverage> {
  tileType: number;
  tileCompression: number;
  /** JSON text, stored as given. */
  metadata: string;
}

export interface ArchiveSummary {
  addressedTiles: number;
  entries: number;
  contents: number;
  byteLength: number;
  minZoom: number;
  maxZoom: number;
  bounds: Bounds;
}

/**
 * Writes a clustered PMTiles v3 archive in one pass, storing equal tiles once. It keeps no tile data: only 16 bytes for
 * each entry and about 32 for each distinct tile, in arrays that grow by doubling.
 */
export class ArchiveWriter {
  private readonly entries = new Entries();
  private readonly contents = new Contents();
  private addressedTiles = 0;

  constructor(private readonly sink: ArchiveSink) {}

  /**
   * Gives the same bytes to `runLength` tiles from `id` on. Ids must ascend from call to call. A tile of no bytes is
   * left out, since the format cannot hold one.
   */
  add(id: bigint, runLength: number, digest: Uint8Array, bytes: Uint8Array): void {
    if (id < this.entries.end) throw new Error(`Tile ${id} came after tile ${this.entries.end - 1n}. Ids must ascend.`);
    if (!Number.isSafeInteger(runLength) || runLength < 1) throw new Error(`Tile ${id} has a run of ${runLength}.`);
    if (bytes.length === 0) return;
    const stored = this.contents.count;
    const content = this.contents.intern(digest, bytes.length);
    if (content === stored) this.sink.append(bytes);
    this.entries.addRun(id, runLength, content);
    this.addressedTiles += runLength;
  }

  /** The zooms and bounds of the tiles so far. */
  tileCoverage(): Coverage {
    return resolveCoverage({}, this.entries);
  }

  /** Commits the sink, or aborts it and throws. */
  finish(description: ArchiveDescription): ArchiveSummary {
    try {
      return this.commit(description);
    } catch (error) {
      this.sink.abort();
      throw error;
    }
  }

  private commit(description: ArchiveDescription): ArchiveSummary {
    const { entries, contents } = this;
    // `pmtiles verify` takes the highest zoom from where the last run starts.
    if (entries.count > 0) entries.splitLastRunAt(firstTileId(tileZoom(entries.end - 1n)));
    const counts = { addressedTiles: this.addressedTiles, entries: entries.count, contents: contents.count };
    const coverage = resolveCoverage(description, entries);
    const byteLength = this.sink.commit({
      ...buildDirectories(entries, contents.offsets),
      ...counts,
      ...coverage,
      metadata: gzipSync(description.metadata),
      tileDataLength: contents.byteLength,
      tileType: description.tileType,
      tileCompression: description.tileCompression,
    });
    return { ...counts, byteLength, minZoom: coverage.minZoom, maxZoom: coverage.maxZoom, bounds: coverage.bounds };
  }
}
