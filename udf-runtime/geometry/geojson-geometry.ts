import { TYPE_NAMES } from "../../client/catalogue/geometry-names.js";
import type { ByteWriter } from "../bytes/byte-writer.js";
import { writeNumber } from "../text/exact-decimal.js";
import { HAS_M, vertexBytes } from "./dimensions.js";
import { WKB_COLLECTION, WKB_LINE_STRING, WKB_MULTI_POINT, WKB_POINT, WKB_POLYGON } from "./geometry-type.js";

const [OPEN, CLOSE, COMMA] = Buffer.from("[],");
const CLOSE_OBJECT = Buffer.from("}")[0];

/** What comes before a geometry's list, by WKB code. */
const OPENINGS = TYPE_NAMES.map((name, type) =>
  Buffer.from(`{"type":"${name}","${type === WKB_COLLECTION ? "geometries" : "coordinates"}":`),
);

/** Writes sound ISO WKB as GeoJSON. Each number has the fewest digits that read back as the same double. */
export class GeoJsonGeometry {
  /** Whether any Z or M has been left out, other than NaN. */
  droppedOrdinates = false;
  private wkb!: DataView;
  private out!: ByteWriter;
  private at = 0;

  write(wkb: DataView, out: ByteWriter): void {
    this.wkb = wkb;
    this.out = out;
    this.at = 0;
    this.geometry();
  }

  private geometry(): void {
    this.out.append(OPENINGS[this.wkb.getUint32(this.at + 1, true) % 1000]);
    this.body();
    this.out.byte(CLOSE_OBJECT);
  }

  private body(): void {
    const code = this.wkb.getUint32(this.at + 1, true);
    const type = code % 1000;
    const dimensions = (code - type) / 1000;
    this.at += 5;
    if (type === WKB_POINT) this.position(dimensions);
    else this.list(type, dimensions);
  }

  private list(type: number, dimensions: number): void {
    const { out } = this;
    const count = this.wkb.getUint32(this.at, true);
    this.at += 4;
    out.byte(OPEN);
    const start = out.length;
    for (let i = 0; i < count; i++) {
      const before = out.length;
      if (before > start) out.byte(COMMA);
      // An empty point among others would make readers refuse them all.
      const isLeftOut = type === WKB_MULTI_POINT && Number.isNaN(this.wkb.getFloat64(this.at + 5, true));
      if (type === WKB_LINE_STRING) this.position(dimensions);
      else if (type === WKB_POLYGON) this.list(WKB_LINE_STRING, dimensions);
      else if (type === WKB_COLLECTION) this.geometry();
      else this.body();
      if (isLeftOut) out.length = before;
    }
    out.byte(CLOSE);
  }

  /** A number's place says what it is, so a position ends at the first that cannot be written. */
  private position(dimensions: number): void {
    const { out, wkb } = this;
    const size = vertexBytes(dimensions);
    let hasEnded = false;
    out.byte(OPEN);
    for (let offset = 0; offset < size; offset += 8) {
      const value = wkb.getFloat64(this.at + offset, true);
      hasEnded ||= !Number.isFinite(value) || (offset === 16 && dimensions === HAS_M);
      if (hasEnded) {
        this.droppedOrdinates ||= !Number.isNaN(value);
      } else {
        if (offset > 0) out.byte(COMMA);
        writeNumber(value, out);
      }
    }
    out.byte(CLOSE);
    this.at += size;
  }
}
