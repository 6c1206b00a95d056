/** The `pmtiles_gbx` format: rows of finished tiles to many archives, written in parallel, and their catalogue. */

import {
  type ArchiveLabel,
  addressShards,
  type Move,
  type ScratchSettings,
  type ShardSettings,
  type WrittenShard,
  writeShardFiles,
  writeText,
} from "../../catalogue/stages.js";
import { GbxError } from "../../errors.js";
import { answerOf } from "../../plan/answer.js";
import type { Compiler } from "../../plan/compiler.js";
import { column } from "../../plan/expressions.js";
import { type Relation, runStage } from "../../plan/relations.js";
import { checkMetadata, TILE_COLUMNS, tileRows } from "../archive/tile-rows.js";
import { writeArchive } from "../archive/write-pmtiles.js";
import { commitMode, publish, withScratch } from "../output/scratch.js";
import { inspectPath, mayWrite } from "../output/target.js";
import type { WriteRequest } from "../write-request.js";
import { earlierLabel, withEarlierTiles } from "./append.js";
import { catalogNamed } from "./catalog.js";
import { crowdedShards } from "./crowded.js";
import { archiveName, CATALOG, findTileset, OWN_FILES, tilesetOf } from "./tileset.js";

type ShardOptions = Partial<ArchiveLabel> & {
  readonly shardZoom: number;
  readonly targetTilesPerShard?: number;
  readonly catalog: string;
  readonly fileName?: string;
};

const FORMAT = "pmtiles_gbx";

export async function writeShards(compiler: Compiler, { input, path, mode, options }: WriteRequest): Promise<void> {
  const { shardZoom, targetTilesPerShard, catalog: catalogName, fileName, ...given } = options as ShardOptions;
  const catalog = catalogNamed(catalogName);
  if (shardZoom > 31) throw new GbxError(`${FORMAT}: option shardZoom must be at most 31, not "${shardZoom}".`);
  checkMetadata(given.metadata ?? "{}", `${FORMAT}: option metadata`);
  const added = await tileRows(compiler, input, FORMAT);
  if (shardZoom === 0) {
    return writeArchive(compiler, added, { path, fileName }, mode, { metadata: "{}", ...given, skipEmpty: true });
  }

  const found = await findTileset(compiler, path, fileName);
  const target = found.path;
  const read =
    mode === "append" ? await inspectPath(compiler, { path: target, ...OWN_FILES, isVersioned: true }) : null;
  const tileset = read ? tilesetOf(read, found.scratchFolder) : found;
  const earlier = [...(tileset.hasCatalog ? [CATALOG] : []), ...tileset.archives];
  const appends = mode === "append" && tileset.archives.length > 0;
  if (!appends && !mayWrite(target, earlier.length > 0, mode)) return;
  const tiles = appends ? withEarlierTiles(added, tileset) : added;
  const label = { ...(appends ? await earlierLabel(compiler, tileset) : { metadata: "{}" }), ...given };
  const split = await crowdedShards(compiler, tiles, shardZoom, targetTilesPerShard);

  await withScratch(compiler, tileset.scratchFolder, async (scratch) => {
    const shards = await writeInScratch(compiler, tiles, { shardZoom, split }, { scratch, target, ...label });
    if (shards.length === 0 && earlier.length === 0) return;
    const moves: Move[] = shards.map((shard) => ({ from: shard.file, to: archiveName(shard) }));
    if (catalog && shards.length > 0) {
      const text = JSON.stringify(catalog(shards));
      moves.push({ from: await answerOf(compiler, writeText, { scratch, target, text }), to: CATALOG });
    }
    const publication = { scratch, target, folder: target, moves, earlier: OWN_FILES, version: read?.version };
    // Where the new output has no catalogue, the old one must still be the first to go.
    const remove = mode === "overwrite" || appends ? [CATALOG] : [];
    await publish(compiler, { ...publication, remove, mode: read ? "append" : commitMode(mode) }, mode);
  });
}

/** Gives the overview, and then the shards in the order of z, x and y. Only a task that succeeds names its files. */
async function writeInScratch(
  compiler: Compiler,
  tiles: Relation,
  sharding: ShardSettings,
  settings: ScratchSettings & ArchiveLabel,
): Promise<WrittenShard[]> {
  const addressed = runStage(addressShards, sharding, tiles, TILE_COLUMNS);
  const byShard: Relation = { kind: "repartition", input: addressed, by: [column("shard")] };
  const sorted: Relation = { kind: "sort", input: byShard, order: ["shard", "tile"].map(column), global: false };
  const written = await compiler.table(runStage(writeShardFiles, settings, sorted, Object.keys(addressShards.yields)));
  const shards = written.toArray().map(({ json }): WrittenShard => JSON.parse(json));
  const top = (shard: WrittenShard, axis: number): number => shard.top?.[axis] ?? -1;
  return shards.sort((a, b) => top(a, 0) - top(b, 0) || top(a, 1) - top(b, 1) || top(a, 2) - top(b, 2));
}
