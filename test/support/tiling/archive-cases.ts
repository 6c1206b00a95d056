/** Archives that both tiers must read, or refuse, alike. */

import { brotliCompressSync, constants, gzipSync } from "node:zlib";
import { rawArchive, rawDirectory, varints } from "./raw-archive.js";

/** 100 tiles from 0/0/0 on, each a run of its own, which hold "a" and "b" by turns. */
const hundred = rawDirectory(...Array.from({ length: 100 }, (_, id) => [id, 1, id % 2, 1] as const));

/** The same directory, as the `zstd` library compresses it. */
const ZSTD_HUNDRED = "28b52ffd60910075000028640001020102009e9b308a0a86";

export const compressedArchives = {
  none: rawArchive({ root: hundred }),
  gzip: rawArchive({ root: gzipSync(hundred), compression: 2 }),
  brotli: rawArchive({ root: brotliCompressSync(hundred), compression: 3 }),
  zstd: rawArchive({ root: Buffer.from(ZSTD_HUNDRED, "hex"), compression: 4 }),
};

/** Tiles 0 to 5 hold a, b, b, b, cd and a, under two levels of leaves. */
export function nestedArchive(): Buffer {
  const [first, second] = [rawDirectory([0, 1, 0, 1], [1, 3, 1, 1]), rawDirectory([4, 1, 2, 2], [5, 1, 0, 1])];
  const middle = rawDirectory([0, 0, 0, first.length], [4, 0, first.length, second.length]);
  const root = rawDirectory([0, 0, first.length + second.length, middle.length]);
  return rawArchive({ root, leaves: Buffer.concat([first, second, middle]), statedTiles: 6 });
}

const one = rawDirectory([0, 1, 0, 1]);
const toLeaf = rawDirectory([0, 0, 0, 5]);
const zeros = Buffer.alloc(17 << 20);
const quickly = { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } };
const ZSTD_FRAME = "28b52ffd";
const zstd = (hex: string): Buffer => rawArchive({ root: Buffer.from(ZSTD_FRAME + hex, "hex"), compression: 4 });

const BOMB = "the directory at byte 127 cannot be decompressed into 16 MiB or less";
const DISORDER = "has tiles that are out of order or out of range";

export const damagedArchives: readonly (readonly [name: string, bytes: Buffer, cause: string])[] = [
  ["an empty file", Buffer.alloc(0), "is not a PMTiles archive"],
  ["version 2", Buffer.from("PM\x02\0\0\0\0\0"), "is a PMTiles archive of version 2"],
  [
    "a short header",
    rawArchive({ root: one }).subarray(0, 99),
    "the file ends at byte 99, before the end of its header",
  ],
  [
    "short tile data",
    rawArchive({ root: one }).subarray(0, 137),
    "the file ends at byte 137, before the end of its tile data",
  ],
  ["an unknown compression", rawArchive({ root: one, compression: 9 }), "the header at byte 97 names an unknown"],
  [
    "lost tiles",
    rawArchive({ root: one, statedTiles: 2 }),
    "the header at byte 72 counts 2 tiles, but the directories have 1",
  ],
  ["a huge count", rawArchive({ root: varints(2 ** 40, 0) }), "the directory at byte 127 is not a list of entries"],
  [
    "a huge length",
    rawArchive({ root: rawDirectory([0, 1, 0, 2 ** 50]) }),
    "the directory at byte 127 points outside the tile data",
  ],
  [
    "overlapping runs",
    rawArchive({ root: rawDirectory([0, 2, 0, 1], [1, 1, 0, 1]) }),
    `the directory at byte 127 ${DISORDER}`,
  ],
  [
    "a run past zoom 31",
    rawArchive({ root: rawDirectory([(4n ** 32n - 1n) / 3n - 1n, 2, 0, 1]) }),
    `the directory at byte 127 ${DISORDER}`,
  ],
  [
    "a leaf that points to itself",
    rawArchive({ root: toLeaf, leaves: toLeaf }),
    "the directory at byte 132 lies under more than 3 others",
  ],
  [
    "a leaf that is used twice",
    rawArchive({ root: rawDirectory([0, 0, 0, 5], [1, 0, 0, 5]), leaves: one }),
    `the directory at byte 136 ${DISORDER}`,
  ],
  [
    "an empty leaf",
    rawArchive({ root: rawDirectory([0, 0, 0, 1]), leaves: varints(0) }),
    "the directory at byte 132 is empty",
  ],
  ["a gzip bomb", rawArchive({ root: gzipSync(zeros), compression: 2 }), BOMB],
  ["a brotli bomb", rawArchive({ root: brotliCompressSync(zeros, quickly), compression: 3 }), BOMB],
  ["a zstd bomb", zstd(`0038${"02001000".repeat(999)}03001000`), BOMB],
  ["a zstd frame that claims 1 GiB", zstd("a0000000400b000000"), BOMB],
];
