import { InputError } from "../../input-error.js";
import { type ByteReader, withReader } from "../files/byte-reader.js";
import { isSeekable, type Source } from "../files/source.js";
import type { FoundAttribute } from "../schema/attribute.js";
import { type Crs, crsFromPrj } from "../schema/crs.js";
import { lookedUp } from "../schema/known-crs.js";
import { DOUBLE, TEXT, WIDE_BIGINT } from "../schema/value-kinds.js";
import { splitEnd, splitSize } from "../split-size.js";
import type { VectorOptions } from "../vector-options.js";
import { damaged } from "./damage.js";
import { DbfCell } from "./dbf-cell.js";
import { DBF_BLOCK_BYTES, type DbfHeader, declaredKind, isOpenEnded, readDbfHeader } from "./dbf-header.js";
import { findShapefiles, type ShapefileSet } from "./layers.js";
import type { RecordRange } from "./record-range.js";
import {
  type Extents,
  FILE_HEADER_BYTES,
  INDEX_ENTRY_BYTES,
  indexedExtents,
  statedLength,
  walkedRecords,
} from "./shp-records.js";
import { readSideFile } from "./side-file.js";

export interface ShapefileProbe {
  format: "shapefile";
  files: ShapefileSet;
  /** Undefined without a .dbf. */
  table?: DbfHeader;
  scanBytes: number;
  splitBytes: number;
}

export interface ShapefileFindings {
  format: "shapefile";
  files: ShapefileSet;
  table?: DbfHeader;
  attributes: FoundAttribute[];
  crs: Crs;
  ranges: RecordRange[];
  largestFeatureBytes: number;
}

export async function listShapefiles(paths: readonly string[], options: VectorOptions): Promise<ShapefileProbe[]> {
  const probes: ShapefileProbe[] = [];
  for (const files of await findShapefiles(paths, options)) {
    const { shp, shx, dbf } = files;
    const cpg = await readSideFile(files.cpg);
    const table = dbf && (await withReader(dbf, (reader) => readDbfHeader(reader, options.encoding, cpg)));
    const scanned = [shx ?? shp, ...uncompressedMembers(files)];
    if (dbf && table?.fields.some(isOpenEnded)) scanned.push(dbf);
    const scanBytes = scanned.reduce((sum, source) => sum + source.size, 0);
    const splitBytes = splitSize(shp.size + (dbf?.size ?? 0), isSeekable(shp) && isSeekable(dbf ?? shp));
    probes.push({ format: "shapefile", files, ...(table && { table }), scanBytes, splitBytes });
  }
  return probes;
}

export async function inspectShapefile({ files, table, splitBytes }: ShapefileProbe): Promise<ShapefileFindings> {
  for (const member of uncompressedMembers(files)) await withReader(member, (reader) => reader.checkMember());

  const ranges: RecordRange[] = [];
  let largestFeatureBytes = 0;
  let count = 0;
  let done = 0;
  let rangeEnd = 0;
  await forEachExtent(files, ({ offsets, lengths }) => {
    for (let i = 0; i < lengths.length; i++, count++) {
      if (done >= rangeEnd) {
        ranges.push({ first: count, count: 0, start: offsets[i], end: 0, bytes: 0 });
        rangeEnd = splitEnd(done, splitBytes);
      }
      const range = ranges[ranges.length - 1];
      const bytes = lengths[i] + (table?.recordBytes ?? 0);
      range.count++;
      range.end = offsets[i] + lengths[i];
      range.bytes += bytes;
      done += bytes;
      largestFeatureBytes = Math.max(largestFeatureBytes, lengths[i]);
    }
  });
  if (table !== undefined && table.count !== count) {
    throw new InputError(
      `${files.shp.name}: has ${count} records, but its .dbf has ${table.count}. ` +
        "One of the files is damaged, or they are from different exports. Copy or export them again.",
    );
  }

  const attributes = files.dbf && table ? await withReader(files.dbf, (dbf) => findAttributes(dbf, table)) : [];
  const prj = await readSideFile(files.prj);
  const crs = lookedUp(crsFromPrj(prj), prj);
  return { format: "shapefile", files, ...(table && { table }), attributes, crs, ranges, largestFeatureBytes };
}

/** No one split reads the whole of these, so none can compare their checksums. */
function uncompressedMembers({ shp, shx, dbf }: ShapefileSet): Source[] {
  return [shp, shx, dbf].filter((source): source is Source => source?.member?.deflated === false);
}

async function forEachExtent({ shp, shx, dbf }: ShapefileSet, visit: (extents: Extents) => void): Promise<void> {
  if (shx !== undefined) await withReader(shp, statedLength);
  await withReader(shx ?? shp, async (reader) => {
    const length = await statedLength(reader);
    // Bytes past the stated end could be records that a wrong header hides, unless a .dbf confirms the count.
    if (length < reader.source.size && dbf === undefined) {
      throw damaged(reader.source, length, "the header says that the file ends here, but it goes on");
    }
    const entries = Math.floor((length - FILE_HEADER_BYTES) / INDEX_ENTRY_BYTES);
    const blocks = shx ? indexedExtents(reader, shp, 0, entries) : walkedRecords(reader, 0, FILE_HEADER_BYTES, length);
    for await (const extents of blocks) visit(extents);
    if (!isSeekable(reader.source)) await reader.checkMember();
  });
}

async function findAttributes(dbf: ByteReader, table: DbfHeader): Promise<FoundAttribute[]> {
  const { fields, count, headerBytes, recordBytes } = table;
  const cells = fields.filter(isOpenEnded).map((field) => new DbfCell(field, table.encoding));
  const seen = cells.map(() => 0);
  const step = Math.ceil(DBF_BLOCK_BYTES / recordBytes);
  for (let first = 0; first < count && cells.length > 0; first += step) {
    const bytes = await dbf.read(headerBytes + first * recordBytes, Math.min(step, count - first) * recordBytes);
    cells.forEach((cell, i) => {
      for (let at = 0; at < bytes.length; at += recordBytes) if (cell.moveTo(bytes, at)) seen[i] |= cell.numberKind();
    });
  }
  return fields.map((field) => {
    const found = seen[cells.findIndex((cell) => cell.field === field)] ?? 0;
    const kinds = isOpenEnded(field) ? (found & (WIDE_BIGINT | TEXT) ? found : DOUBLE) : declaredKind(field);
    return { name: field.name, repeat: field.repeat, kinds };
  });
}
