/** Payloads on their way to be joined. A row holds some of one tile's, each behind its length as a varint. */

import { ByteReader } from "../bytes/byte-reader.js";
import { ByteWriter } from "../bytes/byte-writer.js";

const HELD_BYTES = 15 << 20;
const HELD_TILES = 100_000;
const ROW_BYTES = 16 << 10;

/** Gathers a task's payloads by tile, since Spark spends more on a row than a small payload is worth. */
export class PayloadRows {
  private readonly held = new ByteWriter(1 << 16);
  /** The start and end of each of a tile's payloads. */
  private readonly spans = new Map<bigint, number[]>();
  private readonly row = new ByteWriter();

  constructor(private readonly send: (tile: bigint, row: ByteWriter) => void) {}

  add(tile: bigint, payload: Uint8Array): void {
    const { held } = this;
    const start = held.length;
    held.delimited(payload);
    const spans = this.spans.get(tile);
    if (spans) spans.push(start, held.length);
    else this.spans.set(tile, [start, held.length]);
    if (held.length >= HELD_BYTES || this.spans.size >= HELD_TILES) this.flush();
  }

  flush(): void {
    const { held, row } = this;
    for (const [tile, spans] of this.spans) {
      for (let next = 0; next < spans.length; ) {
        row.length = 0;
        for (; next < spans.length && row.length < ROW_BYTES; next += 2)
          row.copy(held.view, spans[next], spans[next + 1]);
        this.send(tile, row);
      }
    }
    this.spans.clear();
    held.length = 0;
  }
}

/** They are views of the row. */
export function eachPayload(row: Uint8Array, take: (payload: Buffer) => void): void {
  const { buffer, byteOffset } = row;
  for (const reader = new ByteReader(row); reader.at < reader.end; ) {
    const start = reader.delimited();
    take(Buffer.from(buffer, byteOffset + start, reader.at - start));
  }
}
