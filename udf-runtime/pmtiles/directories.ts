import { gzipSync } from "node:zlib";
import { ByteWriter } from "../bytes/byte-writer.js";
import { Entries } from "./entries.js";
import { FIRST_FETCH, HEADER_LENGTH } from "./header.js";

/** More entries than this are not tried in the root, even though they might compress enough. */
const MOST_ROOT_ENTRIES = 16_384;
const SMALLEST_LEAF = 4096;
/** About as many leaves as a root is likely to hold, so that the first size of leaf nearly always works. */
const MOST_LEAVES = 2048;

export interface Directories {
  root: Uint8Array;
  leaves: Uint8Array;
}

/** Gzipped directories whose root fits in a reader's first fetch. Content `i` lies from `offsets[i]` to the next. */
export function buildDirectories(entries: Entries, offsets: Float64Array): Directories {
  const fits = (root: Uint8Array) => HEADER_LENGTH + root.length < FIRST_FETCH;
  if (entries.count <= MOST_ROOT_ENTRIES) {
    const root = encodeDirectory(entries, 0, entries.count, offsets);
    if (fits(root)) return { root, leaves: new Uint8Array(0) };
  }
  for (let leafSize = Math.max(SMALLEST_LEAF, Math.ceil(entries.count / MOST_LEAVES)); ; leafSize *= 2) {
    const directories = splitIntoLeaves(entries, offsets, leafSize);
    if (fits(directories.root)) return directories;
  }
}

function splitIntoLeaves(entries: Entries, offsets: Float64Array, leafSize: number): Directories {
  const leaves = new ByteWriter();
  const pointers = new Entries();
  const leafOffsets = new Float64Array(Math.ceil(entries.count / leafSize) + 1);
  for (let start = 0; start < entries.count; start += leafSize) {
    leaves.append(encodeDirectory(entries, start, Math.min(start + leafSize, entries.count), offsets));
    pointers.push(entries.ids[start], 0, pointers.count);
    leafOffsets[pointers.count] = leaves.length;
  }
  return { root: encodeDirectory(pointers, 0, pointers.count, leafOffsets), leaves: leaves.written() };
}

function encodeDirectory(entries: Entries, start: number, end: number, offsets: Float64Array): Uint8Array {
  const { ids, runLengths, contents } = entries;
  const out = new ByteWriter(8 * (end - start) + 16);
  out.varint(end - start);
  for (let i = start; i < end; i++) out.bigVarint(i === start ? ids[i] : ids[i] - ids[i - 1]);
  for (let i = start; i < end; i++) out.varint(runLengths[i]);
  for (let i = start; i < end; i++) out.varint(offsets[contents[i] + 1] - offsets[contents[i]]);
  for (let i = start; i < end; i++) {
    const followsPrevious = i > start && contents[i] === contents[i - 1] + 1;
    out.varint(followsPrevious ? 0 : offsets[contents[i]] + 1);
  }
  return gzipSync(out.written());
}
