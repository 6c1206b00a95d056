/** As many of an archive's zooms as a map can hold, from the lowest. */

import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { Compression, type Entry, type Header, PMTiles, type Source, tileIdToZxy, zxyToTileId } from "pmtiles";
import { GbxError } from "../../errors.js";
import { counted } from "../tile-summary.js";
import { type Drawing, MAP_BYTES } from "./drawing.js";

export type ReadBytes = (offset: number, length: number) => Promise<Uint8Array>;

const MOST_ENTRIES = 100_000;
const MOST_UNPACKED = { maxOutputLength: 256 << 20 };
const MOST_DIRECTORY_LEVELS = 4;

export async function archiveDrawing(title: string, read: ReadBytes): Promise<Drawing> {
  const unpack = (bytes: Uint8Array, compression: Compression): Uint8Array => unpacked(bytes, compression, title);
  const source: Source = {
    getKey: () => title,
    getBytes: async (offset, length) => ({ data: new Uint8Array(await read(offset, length)).buffer }),
  };
  const archive = new PMTiles(source, undefined, async (packed, how) => {
    return new Uint8Array(unpack(new Uint8Array(packed), how)).buffer;
  });
  const header = await archive.getHeader();
  const { kept, stoppedAt } = await affordable(entriesOf(archive, header));
  if (kept.length === 0) throw new GbxError(`${title}: there is no tile to draw.`);

  const places = new Map<number, { offset: number; length: number }>();
  const tiles: Uint8Array[] = [];
  let size = 0;
  for (const { offset, length } of kept) {
    if (places.has(offset)) continue;
    const tile = unpack(await read(header.tileDataOffset + offset, length), header.tileCompression);
    places.set(offset, { offset: size, length: tile.length });
    tiles.push(tile);
    size += tile.length;
  }

  const isLowestCut = stoppedAt !== undefined && stoppedAt === zoomOf(kept[0]);
  const maxZoom = stoppedAt === undefined ? header.maxZoom : isLowestCut ? stoppedAt : stoppedAt - 1;
  const sample = isLowestCut
    ? `Only a sample: the first ${counted(kept.length, "tile")} of zoom ${maxZoom}.`
    : zoomSample(maxZoom, header.maxZoom);
  return {
    title,
    sample,
    notes: [],
    extent: { ...header, maxZoom },
    tiles: {
      tileType: header.tileType,
      // Metadata is free-form, and the tiles can be drawn without it.
      metadata: await archive.getMetadata().catch(() => ({})),
      entries: kept.map((entry) => ({ ...entry, ...places.get(entry.offset) })),
    },
    tileData: Buffer.concat(tiles),
  };
}

export const zoomSample = (highestShown: number, highest: number): string | undefined =>
  highestShown < highest ? `Only a sample: the tiles up to zoom ${highestShown}, of ${highest}.` : undefined;

const zoomOf = ({ tileId }: Entry): number => tileIdToZxy(tileId)[0];

/** In the order of their ids, and so zoom by zoom. */
async function* entriesOf(
  archive: PMTiles,
  header: Header,
  [offset, length] = [header.rootDirectoryOffset, header.rootDirectoryLength],
  levels = MOST_DIRECTORY_LEVELS,
): AsyncGenerator<Entry> {
  if (levels === 0) throw new GbxError(`${archive.source.getKey()}: its directories are damaged.`);
  if (header.numAddressedTiles === 0 && header.tileDataLength === 0) return;
  for (const entry of await archive.cache.getDirectory(archive.source, offset, length, header)) {
    if (entry.runLength > 0) yield entry;
    else yield* entriesOf(archive, header, [header.leafDirectoryOffset + entry.offset, entry.length], levels - 1);
  }
}

/** Whole zooms, unless even the lowest is too large. `stoppedAt` is the zoom that did not fit. */
async function affordable(entries: AsyncIterable<Entry>): Promise<{ kept: Entry[]; stoppedAt?: number }> {
  const kept: Entry[] = [];
  const offsets = new Set<number>();
  let bytes = 0;
  for await (const entry of entries) {
    if (!offsets.has(entry.offset)) bytes += entry.length;
    offsets.add(entry.offset);
    if (kept.length > 0 && (bytes > MAP_BYTES || kept.length === MOST_ENTRIES)) {
      const stoppedAt = zoomOf(entry);
      const firstId = zxyToTileId(stoppedAt, 0, 0);
      const below = kept.filter(({ tileId }) => tileId < firstId);
      return { kept: below.length > 0 ? below : kept, stoppedAt };
    }
    kept.push(entry);
  }
  return { kept };
}

function unpacked(bytes: Uint8Array, compression: Compression, title: string): Uint8Array {
  if (compression === Compression.Zstd) throw new GbxError(`${title}: a map cannot show tiles compressed with zstd.`);
  if (compression === Compression.Brotli) return brotliDecompressSync(bytes, MOST_UNPACKED);
  return compression === Compression.Gzip ? gunzipSync(bytes, MOST_UNPACKED) : bytes;
}
