/** Whole files between this machine's disk and a store. */

import { closeSync, openSync, readSync, writeFileSync } from "node:fs";
import { readRange, Upload } from "./stores.js";

const PIECE_BYTES = 8 << 20;

export function uploadFile(path: string, address: string): void {
  const file = openSync(path, "r");
  try {
    const upload = new Upload(address);
    const piece = Buffer.allocUnsafe(PIECE_BYTES);
    for (let count = readSync(file, piece); count > 0; count = readSync(file, piece)) {
      upload.write(piece.subarray(0, count));
    }
    upload.finish();
  } finally {
    closeSync(file);
  }
}

export function downloadFile(address: string, path: string): void {
  const file = openSync(path, "w");
  try {
    for (const piece of piecesOf(address)) writeFileSync(file, piece);
  } finally {
    closeSync(file);
  }
}

/** For an object that is too large for the store to copy. */
export function streamObject(from: string, to: string): void {
  const upload = new Upload(to);
  for (const piece of piecesOf(from)) upload.write(piece);
  upload.finish();
}

function* piecesOf(address: string): Generator<Buffer> {
  for (let position = 0, count = PIECE_BYTES; count === PIECE_BYTES; position += count) {
    const piece = readRange(address, position, PIECE_BYTES);
    yield piece;
    count = piece.length;
  }
}
