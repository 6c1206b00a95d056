import { open } from "node:fs/promises";
import { bytesToHeader } from "pmtiles";
import { GbxError } from "../../errors.js";

export const HEADER_LENGTH = 127;

export const beginsAsArchive = (front: Buffer): boolean => front.toString("latin1", 0, 8) === "PMTiles\x03";

const READ_FAILURES: Record<string, string> = {
  ENOENT: "no such file. Check the path, or make the archive with `gbx tiles`.",
  EISDIR: "this is a folder. Name a .pmtiles file.",
  EACCES: "you may not read this file. Check its permissions.",
};

/** Throws unless the file is a whole PMTiles v3 archive, so that the user hears of it here and not from a blank map. */
export async function checkArchive(path: string): Promise<void> {
  const { front, size } = await readFront(path);
  checkFront(path, front, size);
}

/** The same, given the first bytes of an archive of some size. */
export function checkFront(path: string, bytes: Uint8Array, size: number): void {
  const front = Buffer.concat([bytes.subarray(0, HEADER_LENGTH)], HEADER_LENGTH);
  if (!beginsAsArchive(front)) {
    throw new GbxError(`${path}: not a PMTiles version 3 archive. Make one from vector data with \`gbx tiles\`.`);
  }
  const header = bytesToHeader(new Uint8Array(front).buffer);
  const expected = Math.max(HEADER_LENGTH, header.tileDataOffset + (header.tileDataLength ?? 0));
  if (size < expected) {
    throw new GbxError(`${path}: the archive is cut short, at ${size} of ${expected} bytes. Copy or make it again.`);
  }
}

async function readFront(path: string): Promise<{ front: Buffer; size: number }> {
  try {
    const file = await open(path);
    try {
      const { buffer } = await file.read(Buffer.alloc(HEADER_LENGTH), 0, HEADER_LENGTH, 0);
      return { front: buffer, size: (await file.stat()).size };
    } finally {
      await file.close();
    }
  } catch (cause) {
    const { code = "", message } = cause as NodeJS.ErrnoException;
    throw new GbxError(`${path}: ${READ_FAILURES[code] ?? message}`, { cause });
  }
}
