/** The rows that pass into and between the stages that make an archive. */

import type { addressTiles } from "../../client/catalogue/stages.js";
import { bytesAt, type InputBatch } from "../columns/input.js";
import type { Output } from "../columns/output.js";
import { InputError, within } from "../input-error.js";
import { blockOf } from "../pmtiles/blocks.js";
import { tileId } from "../pmtiles/tile-id.js";

export function inFormat(format: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    throw within(format, error);
  }
}

/** From rows of `z`, `x`, `y` and `bytes`, passing over those with no bytes. */
export function eachTile(input: Iterable<InputBatch>, take: (id: bigint, bytes: Uint8Array) => void): void {
  for (const { length, columns } of input) {
    const [z, x, y, data] = columns;
    for (let row = 0; row < length; row++) {
      const bytes = data.value(row) as Uint8Array | null;
      if (!bytes?.length) continue;
      if (z.isNull(row) || x.isNull(row) || y.isNull(row))
        throw new InputError("a tile has bytes, but its z, x or y is NULL.");
      take(tileId(Number(z.value(row)), Number(x.value(row)), Number(y.value(row))), bytes);
    }
  }
}

export function sendShuffled(
  output: Output<typeof addressTiles.yields>,
  tile: bigint,
  data: Uint8Array,
  length = data.length,
): void {
  const columns = output.columns;
  columns.block.push(blockOf(tile));
  columns.tile.push(tile);
  columns.data.push(data, 0, length);
  output.endRow();
}

/** Rows of `tile` and `data`, which is a view of the row's batch. */
export function* tileRows(input: Iterable<InputBatch>): Generator<{ tile: bigint; data: Uint8Array }, undefined> {
  for (const { length, columns } of input) {
    for (let row = 0; row < length; row++)
      yield { tile: columns[0].value(row) as bigint, data: bytesAt(columns[1], row) };
  }
}
