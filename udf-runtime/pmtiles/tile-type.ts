/** The header's codes for what the tiles hold. */
export const TileType = { unknown: 0, mvt: 1, png: 2, jpeg: 3, webp: 4, avif: 5 } as const;

/** Goes by an image format's signature. Vector tiles have none, so anything else is taken for one. */
export function detectTileType(payload: Uint8Array): number {
  if (hasAt(payload, 0, "\x89PNG")) return TileType.png;
  if (hasAt(payload, 0, "\xff\xd8")) return TileType.jpeg;
  if (hasAt(payload, 0, "RIFF") && hasAt(payload, 8, "WEBP")) return TileType.webp;
  return isAvif(payload) ? TileType.avif : TileType.mvt;
}

/** The first box is its size, "ftyp", the major brand, a version and then further brands. */
function isAvif(payload: Uint8Array): boolean {
  if (!hasAt(payload, 4, "ftyp")) return false;
  const size = new DataView(payload.buffer, payload.byteOffset).getUint32(0);
  for (let at = 8; at < Math.min(size, payload.length); at += 4) {
    if (hasAt(payload, at, "avif") || hasAt(payload, at, "avis")) return true;
  }
  return false;
}

function hasAt(payload: Uint8Array, start: number, signature: string): boolean {
  if (start + signature.length > payload.length) return false;
  for (let i = 0; i < signature.length; i++) {
    if (payload[start + i] !== signature.charCodeAt(i)) return false;
  }
  return true;
}
