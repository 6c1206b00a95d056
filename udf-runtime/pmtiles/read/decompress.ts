import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { ZSTDDecoder } from "zstddec";
import { InputError } from "../../input-error.js";
import { Compression } from "../compression.js";

/** The most that a directory or the metadata may take, stored or not. A planet's largest directory is under 1 MiB. */
export const MAX_SECTION_BYTES = 16 << 20;

export const unreadable = (): InputError =>
  new InputError(`cannot be decompressed into ${MAX_SECTION_BYTES >> 20} MiB or less`);

/** Undoes the compression of a directory or of the metadata. */
export async function decompress(bytes: Buffer, compression: number): Promise<Uint8Array> {
  if (compression === Compression.zstd) return unzstd(bytes);
  try {
    if (compression === Compression.gzip) return gunzipSync(bytes, { maxOutputLength: MAX_SECTION_BYTES });
    if (compression === Compression.brotli) return brotliDecompressSync(bytes, { maxOutputLength: MAX_SECTION_BYTES });
  } catch {
    throw unreadable();
  }
  return bytes;
}

/** The decoder fills no more than the size that it is given, and reports a failure by giving nothing. */
async function unzstd(bytes: Buffer): Promise<Uint8Array> {
  const decoder = new ZSTDDecoder();
  await decoder.init();
  const plain = decoder.decode(bytes, MAX_SECTION_BYTES);
  if (plain.length === 0) throw unreadable();
  return plain;
}
