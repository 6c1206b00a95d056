import { gzipSync } from "node:zlib";
import { TileType } from "pmtiles";
import { expect, test } from "vitest";
import { isGzip } from "../../../udf-runtime/pmtiles/compression.js";
import { detectTileType } from "../../../udf-runtime/pmtiles/tile-type.js";

test.each([
  ["\x89PNG\r\n\x1a\n", TileType.Png],
  ["\xff\xd8\xff\xe0", TileType.Jpeg],
  ["RIFF\x10\0\0\0WEBPVP8 ", TileType.Webp],
  ["\0\0\0\x10ftypavif\0\0\0\0", TileType.Avif],
  ["\0\0\0\x14ftypmif1\0\0\0\0avif", TileType.Avif],
  ["\0\0\0\x10ftypheic\0\0\0\0avif", TileType.Mvt],
  ["RIFF\x10\0\0\0WAVE", TileType.Mvt],
  ["\x1a\x02\x78\x02", TileType.Mvt],
  ["", TileType.Mvt],
])("%j is of type %i", (payload, type) => {
  expect(detectTileType(Buffer.from(payload, "latin1"))).toBe(type);
});

test("gzip is told by its signature", () => {
  expect([gzipSync("tile"), Buffer.from("tile"), Uint8Array.of(0x1f)].map(isGzip)).toEqual([true, false, false]);
});
