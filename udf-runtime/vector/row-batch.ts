import type { Field } from "../../client/catalogue/stages.js";
import { ByteWriter } from "../bytes/byte-writer.js";
import { BytesBuilder, builderFor, type ColumnBuilder, totalBytes } from "../columns/builders.js";
import { wkbToWkt } from "../geometry/wkt-writer.js";
import { type Box, meetsBox, parseBox } from "./box.js";
import { type ColumnNames, geometryColumns } from "./schema/attribute.js";
import type { Crs } from "./schema/crs.js";
import type { VectorOptions } from "./vector-options.js";

const BATCH_BYTES = 8 * 1024 * 1024;
/** Adding up the builders costs too much to do for every row, so it is done once in this much input. */
const MEASURE_EVERY = 256 * 1024;

/** The batch being filled. It looks after the three geometry columns, and the reader after the attributes. */
export class RowBatch {
  columns: ColumnBuilder[] = [];
  /** Where to write the WKB of the next row. Undefined when nothing needs it. */
  wkb: ByteWriter | undefined;
  rows = 0;
  full = false;
  readonly box: Box | undefined;

  private readonly geometrySlot: number;
  private readonly constants: { slot: number; text: Buffer }[] = [];
  private readonly constantBytes: number;
  private unmeasured = 0;
  /** Where in `wkb` the next geometry starts. */
  private wkbStart = 0;

  constructor(
    private readonly fields: readonly Field[],
    names: ColumnNames,
    crs: Crs | undefined,
    private readonly options: VectorOptions,
  ) {
    const [geometry, srid, proj] = geometryColumns(names.geometry);
    this.box = parseBox(options.bbox);
    this.geometrySlot = fields.findIndex((field) => field.name === geometry);
    fields.forEach(({ name }, slot) => {
      if (name === srid) this.constants.push({ slot, text: Buffer.from(crs?.srid ?? "0") });
      if (name === proj) this.constants.push({ slot, text: Buffer.from(crs?.proj ?? "") });
    });
    this.constantBytes = this.constants.reduce((sum, { text }) => sum + text.length + 4, 0);
    this.start();
  }

  /** Whether the row whose geometry has just been written is wanted. If not, it is forgotten, and must not be ended. */
  keeps(hasGeometry: boolean): boolean {
    const { box, wkb } = this;
    if (box === undefined || wkb === undefined || (hasGeometry && meetsBox(wkb.view, this.wkbStart, box))) return true;
    wkb.length = this.wkbStart;
    return false;
  }

  /** `inputBytes` is roughly what the row took in the file. */
  endRow(hasGeometry: boolean, inputBytes: number): void {
    if (this.wkb !== undefined) this.endGeometry(this.wkb, hasGeometry);
    this.rows++;
    this.unmeasured += inputBytes + this.constantBytes + 8 * this.columns.length;
    if (this.unmeasured >= MEASURE_EVERY) {
      this.unmeasured = 0;
      this.full = totalBytes(this.columns) + this.rows * this.constantBytes >= BATCH_BYTES;
    }
    if (this.rows >= this.options.chunkSize) this.full = true;
  }

  /** Hands over the rows so far, and starts again with fresh builders. */
  take(): ColumnBuilder[] {
    const { columns, rows, full } = this;
    for (const { slot, text } of this.constants) {
      const column = columns[slot] as BytesBuilder;
      for (let row = 0; row < rows; row++) column.push(text);
    }
    this.start();
    // The next batch will be much like this one, and growing to that size would copy it twice over.
    for (const [slot, column] of columns.entries()) {
      if (column instanceof BytesBuilder && full)
        (this.columns[slot] as BytesBuilder).data.reserve(
          Math.min(BATCH_BYTES, column.data.length + (column.data.length >> 3)),
        );
    }
    return columns;
  }

  private endGeometry(wkb: ByteWriter, present: boolean): void {
    const column = this.columns[this.geometrySlot] as BytesBuilder;
    if (this.geometrySlot < 0) {
      wkb.length = 0;
    } else if (!present) {
      column.pushNull();
    } else if (this.options.asWKB) {
      column.endValue();
    } else {
      wkbToWkt(wkb.view, column.data);
      column.endValue();
      wkb.length = 0;
    }
    this.wkbStart = wkb.length;
  }

  private start(): void {
    this.columns = this.fields.map((field) => builderFor(field.type));
    this.rows = 0;
    this.full = false;
    this.wkbStart = 0;
    const column = this.columns[this.geometrySlot] as BytesBuilder | undefined;
    if (column || this.box) this.wkb = column && this.options.asWKB ? column.data : new ByteWriter();
  }
}
