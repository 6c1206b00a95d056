/** Writes a task's rows as blocks of columns, for the task that assembles the output. */

import { join } from "node:path";
import type { Layout, PartFindings, SpoolSettings } from "../../../client/catalogue/stages.js";
import { ByteWriter } from "../../bytes/byte-writer.js";
import type { InputColumn } from "../../columns/input.js";
import { wkbToWkt } from "../../geometry/wkt-writer.js";
import { randomId } from "../../output/disk.js";
import { writeNumber } from "../../text/exact-decimal.js";
import { writeBlock } from "./block.js";
import type { FeatureRows } from "./feature-rows.js";
import { FileWriter } from "./file-writer.js";

const BLOCK_BYTES = 4 << 20;
const SPACE = 0x20;

export function spool(settings: SpoolSettings, rows: FeatureRows, folder: string): PartFindings {
  const geometry = new SpooledColumn("bytes");
  const attributes = settings.layouts.map((layout) => new SpooledColumn(layout));
  const columns = [geometry, ...attributes];
  const name = randomId();
  FileWriter.using(join(folder, name), (file) => {
    while (rows.hasRow) {
      for (const column of columns) column.clear();
      for (let bytes = 0; rows.hasRow && bytes < BLOCK_BYTES; rows.advance()) {
        geometry.addGeometry(rows.wkb, settings.asWkt);
        bytes = geometry.byteLength;
        for (let i = 0; i < attributes.length; i++) {
          attributes[i].add(rows.columns[i + 2], rows.row);
          bytes += attributes[i].byteLength;
        }
      }
      writeBlock(
        geometry.rows,
        columns.flatMap(({ validity, values, data }) => [validity, values, data]),
        file.out,
      );
      file.flushIfFull();
    }
  });
  return {
    ...rows.findings([name]),
    widths: attributes.map(({ width }) => width),
    padded: attributes.map(({ isPadded }) => isPadded),
  };
}

class SpooledColumn {
  readonly validity = new ByteWriter();
  readonly values = new ByteWriter();
  readonly data = new ByteWriter();
  rows = 0;
  /** Of all blocks so far. */
  width = 0;
  isPadded = false;

  constructor(private readonly layout: Layout) {}

  get byteLength(): number {
    return this.values.length + this.data.length;
  }

  clear(): void {
    this.rows = 0;
    for (const buffer of [this.validity, this.values, this.data]) buffer.length = 0;
    if (this.layout === "bytes") this.values.uint32(0);
  }

  addGeometry(wkb: ByteWriter, asWkt: boolean): void {
    if (asWkt && wkb.length > 0) wkbToWkt(wkb.view, this.data);
    else this.data.append(wkb.bytes, 0, wkb.length);
    this.values.uint32(this.data.length);
    this.endRow(wkb.length > 0);
  }

  add(column: InputColumn, row: number): void {
    const { layout, values } = this;
    const isPresent = !column.isNull(row);
    if (layout === "bytes") {
      if (isPresent) this.addText(column, row);
      values.uint32(this.data.length);
    } else if (column.kind === "int") values.uint32(column.values[row]);
    else if (column.kind === "bigint") values.int64(column.values[row]);
    else if (column.kind === "float") values.float64(column.values[row]);
    else this.addBit(values, column.value(row) === true);
    this.endRow(isPresent);
  }

  private addText(column: InputColumn, row: number): void {
    const { data } = this;
    const start = data.length;
    if (column.kind === "string" || column.kind === "binary") {
      data.append(column.data, column.offsets[row], column.offsets[row + 1]);
    } else if (column.kind === "int" || column.kind === "float") writeNumber(column.values[row], data);
    else data.utf8(String(column.value(row)));
    this.width = Math.max(this.width, data.length - start);
    this.isPadded ||= data.length === start || data.bytes[start] === SPACE || data.bytes[data.length - 1] === SPACE;
  }

  private endRow(isPresent: boolean): void {
    this.addBit(this.validity, isPresent);
    this.rows++;
  }

  private addBit(bits: ByteWriter, isSet: boolean): void {
    if ((this.rows & 7) === 0) bits.byte(0);
    if (isSet) bits.bytes[bits.length - 1] |= 1 << (this.rows & 7);
  }
}
