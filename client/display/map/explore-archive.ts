import { open } from "node:fs/promises";
import { basename } from "node:path";
import { storeOf } from "../../catalogue/stores.js";
import { GbxError } from "../../errors.js";
import { checkArchive, checkFront } from "../viewer/check-archive.js";
import { archiveDrawing } from "./archive-drawing.js";
import type { Drawing } from "./drawing.js";
import { checkHeight, DEFAULT_HEIGHT, DrawnMap, type InteractiveMap } from "./interactive-map.js";

/**
 * Draws a PMTiles archive, given as a file on this machine or as bytes, on an interactive map. Of a large archive it
 * takes the lower zooms, and says so. `height` is in pixels.
 */
export async function exploreArchive(
  archive: string | Uint8Array,
  { height = DEFAULT_HEIGHT }: { readonly height?: number } = {},
): Promise<InteractiveMap> {
  checkHeight(height);
  if (typeof archive !== "string" && !(archive instanceof Uint8Array))
    throw new GbxError(`exploreArchive() takes an archive's path or its bytes, not ${String(archive)}.`);
  const name = typeof archive === "string" ? archive : "The archive";
  const drawing = typeof archive === "string" ? fileDrawing(archive) : bytesDrawing(name, archive);
  return new DrawnMap(
    await drawing.catch((cause: Error) => {
      throw cause instanceof GbxError ? cause : new GbxError(`${name} cannot be read: ${cause.message}`, { cause });
    }),
    height,
  );
}

export async function bytesDrawing(title: string, bytes: Uint8Array): Promise<Drawing> {
  checkFront(title, bytes, bytes.length);
  return archiveDrawing(title, async (offset, length) => bytes.subarray(offset, offset + length));
}

async function fileDrawing(path: string): Promise<Drawing> {
  if (storeOf(path))
    throw new GbxError(`${path} is not on this machine. Use spark.read.format("pmtiles").load(path).explore().`);
  await checkArchive(path);
  const file = await open(path);
  try {
    const { size } = await file.stat();
    return await archiveDrawing(basename(path), async (position, length) => {
      const { buffer, bytesRead } = await file.read({ buffer: Buffer.alloc(Math.min(length, size)), position });
      return buffer.subarray(0, bytesRead);
    });
  } finally {
    await file.close();
  }
}
