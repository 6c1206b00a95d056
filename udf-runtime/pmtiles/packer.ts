/** Finished tiles on their way to the commit, several to a row: for each, its id, run, length, digest and bytes. */

import { ByteWriter } from "../bytes/byte-writer.js";
import { blockOf } from "./blocks.js";
import { DIGEST_LENGTH } from "./tile-digest.js";

const ROW_BYTES = 16 << 10;
const NUMBERS_BYTES = 16;

export type TileSink = (id: bigint, run: number, digest: Uint8Array, bytes: Uint8Array) => void;

export type PackedSink = (first: bigint, data: ByteWriter) => void;

/** A row stays within one block, so that sorting the rows of all tasks sorts their tiles. */
export class Packer {
  private readonly row = new ByteWriter(2 * ROW_BYTES);
  private first = 0n;

  constructor(private readonly send: PackedSink) {}

  readonly add: TileSink = (id, run, digest, bytes) => {
    const row = this.row;
    if (row.length >= ROW_BYTES || blockOf(id) !== blockOf(this.first)) this.flush();
    if (row.length === 0) this.first = id;
    row.int64(id);
    row.uint32(run);
    row.uint32(bytes.length);
    row.append(digest);
    row.append(bytes);
  };

  flush(): void {
    if (this.row.length > 0) this.send(this.first, this.row);
    this.row.length = 0;
  }
}

export function unpack(row: Uint8Array, take: TileSink): void {
  const view = new DataView(row.buffer, row.byteOffset, row.length);
  for (let at = 0; at < row.length; ) {
    const start = at + NUMBERS_BYTES + DIGEST_LENGTH;
    const end = start + view.getUint32(at + 12, true);
    take(
      view.getBigInt64(at, true),
      view.getUint32(at + 8, true),
      row.subarray(at + NUMBERS_BYTES, start),
      row.subarray(start, end),
    );
    at = end;
  }
}
