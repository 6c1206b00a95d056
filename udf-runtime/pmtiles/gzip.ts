import { gzipSync } from "node:zlib";

/** zlib clears tables as large as its window for every call, which for most tiles costs more than compressing them. */
export function gzipTile(bytes: Uint8Array): Buffer {
  const windowBits = Math.max(9, Math.min(15, 32 - Math.clz32(bytes.length + 262)));
  return gzipSync(bytes, { windowBits, memLevel: Math.min(8, windowBits - 6), chunkSize: bytes.length + 128 });
}
