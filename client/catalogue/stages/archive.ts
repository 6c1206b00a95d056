/** Reading archives, and writing them in shards. */

import { stage } from "../declarations.js";
import { t } from "../types.js";
import type { ScratchSettings } from "./output.js";

export interface ArchiveListSettings {
  readonly paths: readonly string[];
  readonly tilesPerPartition: number;
  /** A file that ends in one of these is not an archive. */
  readonly rasterEndings: readonly string[];
}

/** A tile's place among all the archives. The id is in decimal, since it may pass 2^53. */
export type TilePlace = readonly [archive: number, id: string];

export interface ArchivePlan {
  /** `stamp` tells whether the file has changed since. */
  readonly archives: readonly { readonly path: string; readonly stamp: string }[];
  /** Each split's first tile. It ends where the next starts. */
  readonly splits: readonly TilePlace[];
  /** The paths that gave rasters, and no archive. */
  readonly ofRasters: readonly string[];
}

/** Checks every directory, and gives one `ArchivePlan`. */
export const listArchives = stage<ArchiveListSettings>()("list_archives", { json: t.string });

/** From numbers of splits to their tiles. Without `payloads`, the bytes are NULL and no tile data is read. */
export const readArchives = stage<ArchivePlan & { payloads: boolean }>()("read_archives", {
  z: t.int,
  x: t.int,
  y: t.int,
  bytes: t.binary,
});

/** What an archive says of its tiles, in the header's codes. Whatever is missing is derived from the tiles. */
export interface ArchiveLabel {
  readonly metadata: string;
  readonly tileType?: number;
  readonly tileCompression?: number;
  /** The header, in Base64. */
  readonly header?: string;
}

/** Gives one `ArchiveLabel`. */
export const readLabel = stage<{ path: string }>()("read_label", { json: t.string });

export interface ShardSettings {
  readonly shardZoom: number;
  /** The tiles whose descendants go to the shards of their children. */
  readonly split: readonly (readonly [z: number, x: number, y: number])[];
}

/** Input: `z`, `x`, `y` and `bytes`. A shard is the id of its top tile, or -1 for the overview. */
export const addressShards = stage<ShardSettings>()("address_shards", {
  shard: t.bigint,
  tile: t.bigint,
  data: t.binary,
});

/** An archive in the scratch, with the zooms and bounds of the tiles in it. */
export interface WrittenShard {
  readonly file: string;
  /** Null for the overview. */
  readonly top: readonly [z: number, x: number, y: number] | null;
  readonly minzoom: number;
  readonly maxzoom: number;
  readonly bounds: readonly [west: number, south: number, east: number, north: number];
}

/** From those rows, in order, to a `WrittenShard` for each shard. */
export const writeShardFiles = stage<ScratchSettings & ArchiveLabel>()("write_shards", { json: t.string });
