/** The two kinds of row that pass between the stages that make an archive. */

import type { addressTiles, mergeTiles } from "../../client/catalogue/stages.js";
import type { Output } from "../columns/output.js";
import { blockOf } from "../pmtiles/blocks.js";

export function sendShuffled(
  output: Output<typeof addressTiles.yields>,
  tile: bigint,
  run: number,
  data: Uint8Array,
  length = data.length,
): void {
  const columns = output.columns;
  columns.block.push(blockOf(tile));
  columns.tile.push(tile);
  columns.run.push(run);
  columns.data.push(data, 0, length);
  output.endRow();
}

export function sendPacked(
  output: Output<typeof mergeTiles.yields>,
  tile: bigint,
  data: Uint8Array,
  length = data.length,
): void {
  output.columns.tile.push(tile);
  output.columns.data.push(data, 0, length);
  output.endRow();
}
