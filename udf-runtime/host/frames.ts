/**
 * The pipes to the adapter. A frame is one byte for its kind, four for its length (little-endian), and a payload.
 *
 * An exchange of batches starts with OPEN. From then on the sidecar leads: it sends BATCH for output, or MORE, to which
 * the adapter answers with BATCH or END. A single call starts with CALL, and is answered with ROWS frames. The sidecar
 * closes either exchange with END, which may hold the last rows, or with ERROR. In between it may send STORE, which
 * `stores/stores.ts` describes.
 */

import { readSync, writeSync } from "node:fs";

export const Frame = { open: 1, batch: 2, end: 3, more: 4, call: 5, rows: 6, error: 7, store: 8 } as const;

const HEADER_BYTES = 5;
const JOINED_BYTES = 16_384;

/** The adapter has gone. Thrown so that work in hand unwinds and cleans up. */
export class PipeClosed extends Error {}

export interface Pipe {
  receive(): { readonly kind: number; readonly payload: Buffer };
  send(kind: number, payload?: Uint8Array): void;
}

/** Blocking, which lets kernels be plain loops and gives back-pressure for free. */
export class StandardPipe implements Pipe {
  private readonly header = Buffer.alloc(HEADER_BYTES);

  receive(): { kind: number; payload: Buffer } {
    this.read(this.header);
    // A buffer of its own starts on a multiple of 8, so Arrow can view it without copying.
    const payload = Buffer.allocUnsafeSlow(this.header.readUInt32LE(1));
    this.read(payload);
    return { kind: this.header[0], payload };
  }

  send(kind: number, payload: Uint8Array = new Uint8Array()): void {
    this.header[0] = kind;
    this.header.writeUInt32LE(payload.length, 1);
    const parts = [this.header, payload];
    for (const part of payload.length < JOINED_BYTES ? [Buffer.concat(parts)] : parts) this.write(part);
  }

  private read(into: Buffer): void {
    for (let at = 0; at < into.length; ) {
      const count = readSync(0, into, at, into.length - at, null);
      if (count === 0) throw new PipeClosed();
      at += count;
    }
  }

  private write(bytes: Uint8Array): void {
    try {
      for (let at = 0; at < bytes.length; ) at += writeSync(1, bytes, at);
    } catch (cause) {
      throw new PipeClosed("", { cause });
    }
  }
}

/** The input of an exchange of batches. Asking again after the end is answered with the end. */
export function* payloadsFrom(pipe: Pipe): Generator<Buffer> {
  for (;;) {
    pipe.send(Frame.more);
    const { kind, payload } = pipe.receive();
    if (kind === Frame.end) return;
    yield payload;
  }
}
