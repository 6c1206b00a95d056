import { hash } from "node:crypto";

export const DIGEST_LENGTH = 16;

/** SHA-256 cut to 16 bytes. Tiles with the same digest are taken to be equal. */
export function tileDigest(bytes: Uint8Array): Uint8Array {
  return hash("sha256", bytes, "buffer").subarray(0, DIGEST_LENGTH);
}
