import type { Field } from "../../../client/catalogue/stages.js";
import type { DataType } from "../../../client/catalogue/types.js";
import type { ByteWriter } from "../../bytes/byte-writer.js";
import type { ColumnBuilder } from "../../columns/builders.js";
import { InputError, within } from "../../input-error.js";
import { ByteReader } from "../files/byte-reader.js";
import { isSeekable, type Source } from "../files/source.js";
import { RowBatch } from "../row-batch.js";
import { attributesOf, type ColumnNames } from "../schema/attribute.js";
import type { Crs } from "../schema/crs.js";
import type { VectorOptions } from "../vector-options.js";
import { damaged } from "./damage.js";
import { DbfCell } from "./dbf-cell.js";
import { DBF_BLOCK_BYTES, type DbfHeader } from "./dbf-header.js";
import type { ShapefileSet } from "./layers.js";
import type { RecordRange } from "./record-range.js";
import { ShapeDecoder } from "./shape-decoder.js";
import type { ShapefileFindings } from "./shapefile-probe.js";
import { indexedRecords, RECORD_HEADER_BYTES, type Records, walkedRecords } from "./shp-records.js";

const DELETED = 0x2a;
const NOTHING = Buffer.alloc(0);

export interface ShapefileSplit extends RecordRange {
  format: "shapefile";
  files: ShapefileSet;
  table?: DbfHeader;
  crs: Crs;
  names: ColumnNames;
  /** The last split of a compressed file reads on to its checksum. */
  isLast: boolean;
}

export function shapefileSplits(findings: ShapefileFindings, names: ColumnNames): ShapefileSplit[] {
  const { format, files, table, crs, ranges } = findings;
  const shared = { format, files, ...(table && { table }), crs, names };
  return ranges.map((range, i) => ({ ...shared, ...range, isLast: i === ranges.length - 1 }));
}

export async function* readShapefile(
  split: ShapefileSplit,
  fields: readonly Field[],
  options: VectorOptions,
): AsyncGenerator<ColumnBuilder[]> {
  const { files, table } = split;
  const readers: ByteReader[] = [];
  const open = async (source: Source) => readers[readers.push(await ByteReader.open(source)) - 1];
  try {
    const batch = new RowBatch(fields, split.names, split.crs, options);
    const rows = new RowDecoder(split, fields, batch);
    const shapes = batch.wkb && shapeBlocks(split, await open(files.shp), files.shx && (await open(files.shx)));
    const dbf = files.dbf && (await open(files.dbf));
    const end = split.first + split.count;
    while (rows.next < end) {
      if (shapes && rows.next === rows.shapesEnd) rows.setShapes((await shapes.next()).value as Records);
      if (dbf && table && rows.next === rows.cellsEnd) {
        const { headerBytes, recordBytes } = table;
        const count = Math.min(Math.ceil(DBF_BLOCK_BYTES / recordBytes), end - rows.next);
        rows.setCells(await dbf.read(headerBytes + rows.next * recordBytes, count * recordBytes), count);
      }
      rows.decode(Math.min(shapes ? rows.shapesEnd : end, dbf ? rows.cellsEnd : end));
      if (batch.full) yield batch.take();
    }
    for (const reader of readers) {
      if (split.isLast && !isSeekable(reader.source)) await reader.checkMember();
      await reader.checkUnchanged();
    }
    if (batch.rows > 0) yield batch.take();
  } finally {
    for (const reader of readers) await reader.close();
  }
}

function shapeBlocks({ first, count, start, end }: RecordRange, shp: ByteReader, shx: ByteReader | undefined) {
  return shx ? indexedRecords(shp, shx, first, count) : walkedRecords(shp, first, start, end);
}

/** Joins the block of the .shp and the block of the .dbf that are in memory, which seldom end at the same record. */
class RowDecoder {
  /** Record numbers, from 0. */
  next: number;
  shapesEnd: number;
  cellsEnd: number;

  private shapes: Records = { bytes: NOTHING, starts: [], offsets: [], lengths: [] };
  private decoder = new ShapeDecoder(NOTHING);
  private cells: Buffer = NOTHING;
  private readonly recordBytes: number;
  /** Without a cell where only other files have the column. */
  private readonly columns: { slot: number; type: DataType["kind"]; cell: DbfCell | undefined }[];

  constructor(
    private readonly split: ShapefileSplit,
    fields: readonly Field[],
    private readonly batch: RowBatch,
  ) {
    const { table, first } = split;
    this.next = first;
    this.shapesEnd = first;
    this.cellsEnd = first;
    this.recordBytes = table?.recordBytes ?? 0;
    this.columns = attributesOf(fields, split.names).map(({ name, repeat, slot, type }) => {
      const field = table?.fields.find((candidate) => candidate.name === name && candidate.repeat === repeat);
      return { slot, type: type.kind, cell: table && field && new DbfCell(field, table.encoding) };
    });
  }

  setShapes(shapes: Records): void {
    this.shapes = shapes;
    this.decoder = new ShapeDecoder(shapes.bytes);
    this.shapesEnd += shapes.starts.length;
  }

  setCells(cells: Buffer, count: number): void {
    this.cells = cells;
    this.cellsEnd += count;
  }

  /** Adds the records up to `end` to the batch, or as many as fill it. */
  decode(end: number): void {
    const { batch, cells, recordBytes } = this;
    for (; this.next < end && !batch.full; this.next++) {
      const record = cells.length - (this.cellsEnd - this.next) * recordBytes;
      if (recordBytes > 0 && cells[record] === DELETED) continue;
      const shape = this.shapes.starts.length - (this.shapesEnd - this.next);
      const hasGeometry = batch.wkb !== undefined && this.writeShape(batch.wkb, shape);
      if (!batch.keeps(hasGeometry)) continue;
      this.pushAttributes(record);
      batch.endRow(hasGeometry, recordBytes + (batch.wkb ? this.shapes.lengths[shape] : 0));
    }
  }

  private pushAttributes(record: number): void {
    for (const { slot, type, cell } of this.columns) {
      const column = this.batch.columns[slot];
      try {
        if (cell === undefined) column.pushNull();
        else cell.push(this.cells, record, column, type);
      } catch (error) {
        throw within(`${this.split.files.dbf?.name}: record ${this.next + 1}, column ${cell?.field.name}`, error);
      }
    }
  }

  private writeShape(out: ByteWriter, shape: number): boolean {
    const { starts, lengths, offsets } = this.shapes;
    try {
      return this.decoder.write(out, starts[shape] + RECORD_HEADER_BYTES, starts[shape] + lengths[shape]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw damaged(this.split.files.shp, offsets[shape], `record ${this.next + 1} ${error.message}`);
    }
  }
}
