/** What the stages that finish tiles share: their rows in, and their tiles out, by way of a part if they are many. */

import type { FinishSettings, mergeTiles } from "../../client/catalogue/stages.js";
import type { ByteWriter } from "../bytes/byte-writer.js";
import type { InputBatch } from "../columns/input.js";
import type { Output } from "../columns/output.js";
import { inScratch } from "../output/workspace.js";
import type { PackedSink } from "../pmtiles/packer.js";
import { PartWriter } from "../pmtiles/parts.js";
import { tileRows } from "./rows.js";
import { NOTE_TILE, type Note, noteBytes } from "./tally.js";

/** Up to here a part would cost more than it saves. */
const SHUFFLED_BYTES = 1 << 20;
const SHORT_ROW_BYTES = 2 << 10;

export interface Finisher {
  add(tile: bigint, data: Uint8Array): void;
  /** Gives what the commit is to know. */
  finish(): Note;
}

export function finishTiles(
  { parts }: FinishSettings,
  input: Iterable<InputBatch>,
  output: Output<typeof mergeTiles.yields>,
  make: (send: PackedSink) => Finisher,
): Promise<void> | undefined {
  const emit = (tile: bigint, data: Uint8Array, length = data.length): void => {
    output.columns.tile.push(tile);
    output.columns.data.push(data, 0, length);
    output.endRow();
  };
  let part: PartWriter | undefined;
  let longRowBytes = 0;
  const finisher = make((first, row: ByteWriter) => {
    const isLong = row.length > SHORT_ROW_BYTES;
    if (isLong) longRowBytes += row.length;
    const sent = isLong && part ? part.add(row) : row;
    emit(first, sent.bytes, sent.length);
  });
  const rows = tileRows(input);
  /** False if it stopped before the end. */
  const feed = (mostBytes: number): boolean => {
    while (longRowBytes <= mostBytes) {
      const { done, value } = rows.next();
      if (done) {
        emit(NOTE_TILE, noteBytes({ ...finisher.finish(), part: part?.name }));
        return true;
      }
      if (value.tile === NOTE_TILE) emit(NOTE_TILE, value.data);
      else finisher.add(value.tile, value.data);
    }
    return false;
  };

  if (feed(parts ? SHUFFLED_BYTES : Number.POSITIVE_INFINITY) || !parts) return undefined;
  return inScratch(parts, ({ folder }) => {
    part = new PartWriter(folder);
    try {
      feed(Number.POSITIVE_INFINITY);
      part.commit();
    } finally {
      part.abort();
    }
  });
}
