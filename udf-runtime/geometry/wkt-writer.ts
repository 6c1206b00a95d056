import type { ByteWriter } from "../bytes/byte-writer.js";
import { WKB_COLLECTION, WKB_LINE_STRING, WKB_POINT, WKB_POLYGON } from "./geometry-type.js";

const NAMES = ["POINT", "LINESTRING", "POLYGON", "MULTIPOINT", "MULTILINESTRING", "MULTIPOLYGON", "GEOMETRYCOLLECTION"];
const DIMENSION_TAGS = ["", " Z", " M", " ZM"];
const ORDINATES = [2, 3, 3, 4];
/** Text is handed on in pieces of this many characters, so that a huge geometry never becomes one string. */
const PIECE = 16_384;

/**
 * Writes as WKT the geometry at the start of `wkb`, which must be sound little-endian ISO WKB. Each number has the
 * fewest digits that read back as the same double.
 */
export function wkbToWkt(wkb: DataView, out: ByteWriter): void {
  const writer = new WktWriter(wkb, out);
  writer.geometry(true);
  writer.flush();
}

class WktWriter {
  private at = 0;
  private text = "";

  constructor(
    private readonly wkb: DataView,
    private readonly out: ByteWriter,
  ) {}

  geometry(named: boolean): void {
    this.at++;
    const code = this.uint32();
    const type = code % 1000;
    const dimensions = Math.floor(code / 1000);
    const ordinates = ORDINATES[dimensions];
    if (named) this.text += `${NAMES[type - 1]}${DIMENSION_TAGS[dimensions]} `;
    if (type === WKB_POINT) this.point(ordinates);
    else if (type === WKB_LINE_STRING) this.line(ordinates);
    else if (type === WKB_POLYGON) this.list(() => this.line(ordinates));
    else this.list(() => this.geometry(type === WKB_COLLECTION));
  }

  flush(): void {
    this.out.utf8(this.text);
    this.text = "";
  }

  private point(ordinates: number): void {
    if (Number.isNaN(this.wkb.getFloat64(this.at, true)) && Number.isNaN(this.wkb.getFloat64(this.at + 8, true))) {
      this.text += "EMPTY";
      this.at += 8 * ordinates;
      return;
    }
    this.text += "(";
    this.vertex(ordinates);
    this.text += ")";
  }

  private line(ordinates: number): void {
    this.list(() => this.vertex(ordinates));
  }

  private list(item: () => void): void {
    const count = this.uint32();
    for (let i = 0; i < count; i++) {
      this.text += i === 0 ? "(" : ", ";
      item();
      if (this.text.length > PIECE) this.flush();
    }
    this.text += count === 0 ? "EMPTY" : ")";
  }

  private vertex(ordinates: number): void {
    for (let i = 0; i < ordinates; i++) {
      if (i > 0) this.text += " ";
      this.text += this.wkb.getFloat64(this.at, true);
      this.at += 8;
    }
  }

  private uint32(): number {
    this.at += 4;
    return this.wkb.getUint32(this.at - 4, true);
  }
}
