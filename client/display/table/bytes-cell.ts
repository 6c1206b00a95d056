/** BINARY, told by its content: a geometry, an image, a vector tile, an archive, or just bytes. */

import { bytesToHeader } from "pmtiles";
import { dataUrl } from "../html.js";
import { counted, sizeText } from "../tile-summary.js";
import { beginsAsArchive, HEADER_LENGTH } from "../viewer/check-archive.js";
import type { Cell } from "./cell.js";
import { shortWkt } from "./short-wkt.js";
import { vectorTileCell } from "./vector-tile-cell.js";

export interface BytesStart {
  readonly start: Uint8Array | null;
  readonly length: number;
}

const WKT_WIDTH = 30;
const HEX_BYTES = 8;

/** How each begins, in hexadecimal. */
const IMAGES = { png: /^89504e47/, jpeg: /^ffd8ff/, webp: /^52494646.{8}57454250/ };

export function bytesCell({ start, length }: BytesStart): Cell {
  if (start === null) return { text: null };
  const wkt = shortWkt(start, WKT_WIDTH);
  if (wkt) return { text: wkt };

  const isWhole = start.length === length;
  const front = Buffer.from(start.subarray(0, 12));
  const size = length < 1000 ? counted(length, "byte") : sizeText(length);
  const [image] = Object.entries(IMAGES).find(([, signature]) => signature.test(front.toString("hex"))) ?? [];
  if (image) {
    const thumbnail = isWhole ? dataUrl(`image/${image}`, start) : undefined;
    return { text: `${image.toUpperCase()} image, ${size}`, thumbnail };
  }
  if (beginsAsArchive(front) && start.length >= HEADER_LENGTH) {
    const { numAddressedTiles, minZoom, maxZoom } = bytesToHeader(start.slice(0, HEADER_LENGTH).buffer);
    return { text: `PMTiles archive, ${size}\n${counted(numAddressedTiles, "tile")}, zooms ${minZoom} to ${maxZoom}` };
  }
  const hex = `0x${front.toString("hex", 0, HEX_BYTES)}${length > HEX_BYTES ? `… ${size}` : ""}`;
  return (isWhole && vectorTileCell(start, size)) || { text: hex };
}
