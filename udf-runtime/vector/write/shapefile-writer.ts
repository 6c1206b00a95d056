/** Makes the .shp, .shx and .dbf from spooled parts. */

import { join } from "node:path";
import type { ShapefileFiles } from "../../../client/catalogue/stages.js";
import { ByteWriter } from "../../bytes/byte-writer.js";
import { InputError } from "../../input-error.js";
import { FILE_CODE, FILE_HEADER_BYTES } from "../shapefile/shp-records.js";
import { type Block, forEachBlock } from "./block.js";
import { FileWriter } from "./file-writer.js";
import { ShapeEncoder } from "./shape-encoder.js";

const VERSION = 1000;
const NULL_SHAPE = 0;
const SPACE = 0x20;
const END_OF_FILE = 0x1a;

export function writeShapefile(files: ShapefileFiles, parts: readonly string[], folder: string, target: string): void {
  FileWriter.using(join(folder, files.shp), (shp) =>
    FileWriter.using(join(folder, files.shx), (shx) =>
      FileWriter.using(join(folder, files.dbf), (dbf) => {
        const writer = new ShapefileWriter(files, target, shp, shx, dbf);
        forEachBlock(parts, target, (block) => writer.add(block));
        writer.finish();
      }),
    ),
  );
}

class ShapefileWriter {
  private readonly encoder: ShapeEncoder;
  private readonly blankRecord: Buffer;
  private records = 0;

  constructor(
    private readonly files: ShapefileFiles,
    private readonly target: string,
    private readonly shp: FileWriter,
    private readonly shx: FileWriter,
    private readonly dbf: FileWriter,
  ) {
    this.encoder = new ShapeEncoder(files.shapeType, files.hasM);
    this.blankRecord = Buffer.alloc(
      files.cells.reduce((sum, { width }) => sum + width, 1),
      SPACE,
    );
    shp.out.append(new Uint8Array(FILE_HEADER_BYTES));
    shx.out.append(new Uint8Array(FILE_HEADER_BYTES));
    dbf.out.append(Buffer.from(files.dbfHeader, "base64"));
  }

  add(block: Block): void {
    for (let row = 0; row < block.rows; row++) {
      this.addShape(block, row);
      this.addRecord(block, row);
      this.records++;
    }
  }

  finish(): void {
    this.dbf.out.byte(END_OF_FILE);
    for (const file of [this.shp, this.shx]) {
      const header = new ByteWriter(FILE_HEADER_BYTES);
      for (const word of [FILE_CODE, 0, 0, 0, 0, 0, file.size / 2]) bigEndian(word, header);
      header.uint32(VERSION);
      this.encoder.writeSummary(header);
      file.setHeader(header.written());
    }
  }

  /** Offsets and lengths count pairs of bytes. */
  private addShape(block: Block, row: number): void {
    const { shp, shx } = this;
    const { out } = shp;
    bigEndian(shp.size / 2, shx.out);
    bigEndian(this.records + 1, out);
    out.uint32(0);
    const content = out.length;
    const start = block.start(0, row);
    if (start === block.start(0, row + 1)) out.uint32(NULL_SHAPE);
    else this.encoder.encode(block.body.view, start, out);
    out.view.setUint32(content - 4, (out.length - content) / 2);
    bigEndian((out.length - content) / 2, shx.out);
    if (shp.size > this.files.maxShpBytes) {
      throw new InputError(
        `Cannot write ${this.target}: feature ${this.records + 1} would take its .shp past 2 GB, the most that a ` +
          "Shapefile allows. Write fewer rows, or a GeoPackage.",
      );
    }
    shp.flushIfFull();
    shx.flushIfFull();
  }

  private addRecord(block: Block, row: number): void {
    const { out } = this.dbf;
    const { cells } = this.files;
    let at = out.length + 1;
    out.append(this.blankRecord);
    if (block.columns.length === 1) out.bytes.write(String(this.records).padStart(cells[0].width), at);
    const source = block.body.bytes;
    for (let column = 1; column < block.columns.length; column++) {
      const { width, isNumber } = cells[column - 1];
      const start = block.start(column, row);
      const end = block.start(column, row + 1);
      const shift = isNumber ? at + width - end : at - start;
      for (let i = start; i < end; i++) out.bytes[i + shift] = source[i];
      at += width;
    }
    this.dbf.flushIfFull();
  }
}

function bigEndian(value: number, out: ByteWriter): void {
  out.uint32(0);
  out.view.setUint32(out.length - 4, value);
}
