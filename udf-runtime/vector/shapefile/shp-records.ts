/** Finds the records of a .shp: through the .shx where there is one, since edits leave them out of order, with gaps. */

import { InputError } from "../../input-error.js";
import type { ByteReader } from "../files/byte-reader.js";
import type { Source } from "../files/source.js";
import { MAX_FEATURE_BYTES, MAX_FEATURE_MB } from "../limits.js";
import { cutShort, damaged } from "./damage.js";

export const FILE_HEADER_BYTES = 100;
export const RECORD_HEADER_BYTES = 8;
export const INDEX_ENTRY_BYTES = 8;
export const FILE_CODE = 9994;
const BLOCK_BYTES = 1024 * 1024;
const INDEX_BLOCK_ENTRIES = 65_536;

/** Where some consecutive records lie in the .shp, each with its header. */
export interface Extents {
  offsets: number[];
  lengths: number[];
}

/** Consecutive records in memory. Record `i` starts at `starts[i]` of `bytes`. */
export interface Records extends Extents {
  bytes: Buffer;
  starts: number[];
}

/** Checks the header of a .shp or .shx, and gives the length that it states. */
export async function statedLength(reader: ByteReader): Promise<number> {
  const { source } = reader;
  const header = await reader.read(0, FILE_HEADER_BYTES);
  if (header.length >= 4 && header.readInt32BE(0) !== FILE_CODE)
    throw damaged(source, 0, "this is no Shapefile header");
  if (header.length < FILE_HEADER_BYTES) throw cutShort(source, FILE_HEADER_BYTES);
  const length = 2 * header.readUInt32BE(24);
  if (length < FILE_HEADER_BYTES) throw damaged(source, 24, `the header gives a length of ${length} bytes`);
  if (length > source.size) throw cutShort(source, length);
  return length;
}

/** What the .shx says of `count` records from `first` on. */
export async function* indexedExtents(shx: ByteReader, shp: Source, first: number, count: number) {
  for (let record = first; record < first + count; ) {
    const entries = Math.min(INDEX_BLOCK_ENTRIES, first + count - record);
    const position = FILE_HEADER_BYTES + record * INDEX_ENTRY_BYTES;
    const bytes = await shx.read(position, entries * INDEX_ENTRY_BYTES);
    let extents: Extents = { offsets: [], lengths: [] };
    let total = 0;
    for (let at = 0; at < bytes.length; at += INDEX_ENTRY_BYTES, record++) {
      const offset = 2 * bytes.readUInt32BE(at);
      const length = RECORD_HEADER_BYTES + 2 * bytes.readUInt32BE(at + 4);
      if (offset < FILE_HEADER_BYTES || offset + length > shp.size) {
        throw damaged(shx.source, position + at, `record ${record + 1} lies outside the .shp`);
      }
      checkSize(shp, record, offset, length);
      extents.offsets.push(offset);
      extents.lengths.push(length);
      total += length;
      if (total < 4 * BLOCK_BYTES) continue;
      yield extents;
      extents = { offsets: [], lengths: [] };
      total = 0;
    }
    if (total > 0) yield extents;
  }
}

export async function* indexedRecords(shp: ByteReader, shx: ByteReader, first: number, count: number) {
  let record = first;
  for await (const extents of indexedExtents(shx, shp.source, first, count)) {
    const records = await gather(shp, extents);
    const { bytes, starts, offsets, lengths } = records;
    // Writers get the number or the length in a record's header wrong, but both at once means another place.
    for (let i = 0; i < starts.length; i++, record++) {
      if (bytes.readUInt32BE(starts[i]) === record + 1) continue;
      if (RECORD_HEADER_BYTES + 2 * bytes.readUInt32BE(starts[i] + 4) === lengths[i]) continue;
      throw damaged(shp.source, offsets[i], `record ${record + 1} is not where the .shx says`);
    }
    yield records;
  }
}

/** Reads in the order of the file, with one read for each run of neighbours. */
async function gather(shp: ByteReader, { offsets, lengths }: Extents): Promise<Records> {
  const order = offsets.map((_, i) => i).sort((a, b) => offsets[a] - offsets[b]);
  const starts = offsets.map(() => 0);
  const runs: Buffer[] = [];
  let gathered = 0;
  for (let next = 0; next < order.length; ) {
    const from = offsets[order[next]];
    let to = from;
    for (; next < order.length && offsets[order[next]] === to; next++) {
      starts[order[next]] = gathered + to - from;
      to += lengths[order[next]];
    }
    const run = await shp.read(from, to - from);
    // A short run is copied, or it would keep alive the whole chunk of a stream that it is a view of.
    runs.push(run.length < BLOCK_BYTES ? Buffer.from(run) : run);
    gathered += to - from;
  }
  return { bytes: runs.length === 1 ? runs[0] : Buffer.concat(runs), starts, offsets, lengths };
}

/** The records from byte `start` to byte `end`, one after another. `first` is the number of records before them. */
export async function* walkedRecords(shp: ByteReader, first: number, start: number, end: number) {
  let record = first;
  let needed = RECORD_HEADER_BYTES;
  for (let position = start; position < end; ) {
    if (position + needed > end) throw damaged(shp.source, position, `record ${record + 1} runs past the end`);
    checkSize(shp.source, record, position, needed);
    const bytes = await shp.read(position, Math.min(Math.max(needed, BLOCK_BYTES), end - position));
    const records: Records = { bytes, starts: [], offsets: [], lengths: [] };
    let at = 0;
    for (; ; at += needed, record++) {
      needed = RECORD_HEADER_BYTES;
      if (at + needed <= bytes.length) needed += 2 * bytes.readUInt32BE(at + 4);
      if (at + needed > bytes.length) break;
      records.starts.push(at);
      records.offsets.push(position + at);
      records.lengths.push(needed);
    }
    position += at;
    if (at > 0) yield records;
  }
}

function checkSize(shp: Source, record: number, offset: number, length: number): void {
  if (length <= MAX_FEATURE_BYTES) return;
  throw new InputError(
    `${shp.name}: byte ${offset}: record ${record + 1} is larger than the limit of ${MAX_FEATURE_MB} MB. ` +
      "Divide or simplify the feature.",
  );
}
