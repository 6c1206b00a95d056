/** The `pmtiles` format: rows of finished tiles to one archive. */

import { addressTiles, mergeTiles, type TargetSettings } from "../../catalogue/stages.js";
import type { Compiler } from "../../plan/compiler.js";
import { type Relation, runStage } from "../../plan/relations.js";
import type { SaveMode } from "../output/save-mode.js";
import type { WriteRequest } from "../write-request.js";
import { type ArchiveSettings, claimArchive, commit } from "./commit.js";
import { checkMetadata, TILE_COLUMNS, tileRows } from "./tile-rows.js";

export async function writePmtiles(compiler: Compiler, { input, path, mode, options }: WriteRequest): Promise<void> {
  const { metadataJson: metadata, fileName, ...header } = options as { metadataJson: string; fileName?: string };
  checkMetadata(metadata, "pmtiles: option metadataJson");
  const tiles = await tileRows(compiler, input, "pmtiles");
  await writeArchive(compiler, tiles, { path, fileName }, mode, { ...header, metadata });
}

export async function writeArchive(
  compiler: Compiler,
  tiles: Relation,
  target: Pick<TargetSettings, "path" | "fileName">,
  mode: SaveMode,
  settings: ArchiveSettings,
): Promise<void> {
  const path = await claimArchive(compiler, target, mode);
  if (path === undefined) return;
  const { tileType, tileCompression } = settings;
  const addressed = runStage(addressTiles, null, tiles, TILE_COLUMNS);
  const merged = { rows: addressed, stage: mergeTiles, settings: { tileType, tileCompression } };
  await commit(compiler, merged, { target: path, mode }, settings);
}
