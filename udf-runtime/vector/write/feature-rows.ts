import type { PartFindings, PartSettings } from "../../../client/catalogue/stages.js";
import { ByteWriter } from "../../bytes/byte-writer.js";
import { type BytesColumn, bytesAt, type InputBatch, type InputColumn } from "../../columns/input.js";
import { HAS_M, HAS_Z, vertexBytes } from "../../geometry/dimensions.js";
import { appendIsoWkb } from "../../geometry/geometry.js";
import { wkbToIsoWkb } from "../../geometry/iso-wkb.js";
import { forEachRun } from "../../geometry/vertex-runs.js";
import { within } from "../../input-error.js";

/** Steps through a task's rows, reading each one's geometry and CRS, and keeps a tally of them. */
export class FeatureRows {
  /** The current row. */
  columns: readonly InputColumn[] = [];
  row = 0;
  /** Its geometry as sound ISO WKB, with no bytes for NULL. */
  readonly wkb = new ByteWriter();
  /** That of every geometry so far that has vertices. */
  crs: string | undefined;
  /** Whether there is a current row. */
  hasRow = false;

  private readonly batches: Iterator<InputBatch>;
  private length = 0;
  private vertices = 0;
  private statedBytes: Uint8Array = new Uint8Array(0);
  private stated = "";
  private readonly seenCrs = new Set<string>();
  private readonly types = new Set<number>();
  private readonly reach = new Float64Array(3);
  private readonly counts = { rows: 0, nulls: 0, empties: 0 };

  constructor(
    private readonly settings: PartSettings,
    input: Iterable<InputBatch>,
  ) {
    this.batches = input[Symbol.iterator]();
    this.advance();
  }

  get isWithoutRows(): boolean {
    return this.counts.rows === 0;
  }

  advance(): void {
    this.hasRow = false;
    for (this.row++; this.row >= this.length; this.row = 0) {
      const { done, value } = this.batches.next();
      if (done) return;
      ({ columns: this.columns, length: this.length } = value);
    }
    this.counts.rows++;
    this.wkb.length = 0;
    if (!this.columns[0].isNull(this.row)) this.readGeometry();
    if (this.wkb.length === 0) this.counts.nulls++;
    this.hasRow = this.seenCrs.size < 2;
  }

  findings(files: readonly string[]): PartFindings {
    return { files, ...this.counts, types: [...this.types], crs: [...this.seenCrs], reach: [...this.reach] };
  }

  private readGeometry(): void {
    const srid = this.normalise(this.columns[0], this.row);
    this.vertices = 0;
    forEachRun(this.wkb.view, 0, this.measure);
    if (this.vertices > 0) this.noteCrs(srid);
    else this.counts.empties++;
    if (this.vertices === 0 && this.settings.emptyAsNull) this.wkb.length = 0;
    else this.types.add(this.wkb.view.getUint32(1, true));
  }

  private normalise(column: InputColumn, row: number): number {
    try {
      if (column.kind !== "binary") return appendIsoWkb(column.value(row), this.wkb);
      return wkbToIsoWkb(column.data, column.offsets[row], column.offsets[row + 1], this.wkb);
    } catch (error) {
      throw within(`Cannot write ${this.settings.target}: column "${this.settings.geometryColumn}"`, error);
    }
  }

  private readonly measure = (start: number, count: number, dimensions: number): void => {
    const size = vertexBytes(dimensions);
    for (let at = start; at < start + count * size; at += size) {
      this.extend(0, at);
      this.extend(0, at + 8);
      if (dimensions & HAS_Z) this.extend(1, at + 16);
      if (dimensions & HAS_M) this.extend(2, at + size - 8);
    }
    this.vertices += count;
  };

  private extend(axis: number, at: number): void {
    const distance = Math.abs(this.wkb.view.getFloat64(at, true));
    if (distance > this.reach[axis] && distance < Infinity) this.reach[axis] = distance;
  }

  /** A geometry's own SRID counts too, and in place of a column that gives no code. */
  private noteCrs(srid: number): void {
    const stated = this.statedCrs();
    if (srid === 0 || stated.startsWith("EPSG:")) this.see(stated);
    if (srid !== 0) this.see(`EPSG:${srid}`);
  }

  private see(crs: string): void {
    if (crs === this.crs) return;
    this.crs = crs;
    this.seenCrs.add(crs);
  }

  /** Decodes the text only where it differs from the last row's. */
  private statedCrs(): string {
    const column = this.columns[1] as BytesColumn;
    const start = column.offsets[this.row];
    const last = this.statedBytes;
    let isSame = column.offsets[this.row + 1] - start === last.length;
    for (let i = 0; isSame && i < last.length; i++) isSame = column.data[start + i] === last[i];
    if (!isSame) {
      this.statedBytes = Uint8Array.from(bytesAt(column, this.row));
      this.stated = column.value(this.row) as string;
    }
    return this.stated;
  }
}
