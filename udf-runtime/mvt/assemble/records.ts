/**
 * A record is one feature's piece of one tile, as it crosses the shuffle. After the header come:
 *
 * - its key, whose bytes give the drawing order: the layer's number, the ordering columns, and the content's hash;
 * - its properties: the id as a delimited varint, then each attribute's number and its delimited `Value` message;
 * - its drawing commands, or for a speck, the fields `SPECK_*`.
 */

import { ByteWriter } from "../../bytes/byte-writer.js";
import { compareSpans } from "../../bytes/compare.js";

const LENGTH = 0;
/** A float32. When a tile is thinned, the lowest stay. */
const PRIORITY = 4;
const KEY_LENGTH = 8;
const PROPERTIES_LENGTH = 12;
const ATTRIBUTE_COUNT = 16;
const TYPE = 18;
const IS_SPECK = 19;
const HEADER = 20;

const SPECK_X = 0;
const SPECK_Y = 2;
/** How many features it stands for, and their area. Both are whole numbers, so their sums do not depend on order. */
const SPECK_COUNT = 4;
const SPECK_AREA = 12;
const SPECK_LENGTH = 20;
const AREA_STEPS = 2 ** 24;

/** What all the records of one feature share. */
export class Stem {
  /** The key, then the properties. */
  readonly bytes = new ByteWriter();
  keyLength = 0;
  attributeCount = 0;
  /** From the feature's content alone, evenly spread from 0 to 1. */
  hash = 0;
}

/** Records, one after another, each known by its offset. */
export class Records extends ByteWriter {
  addPiece(stem: Stem, type: number, priority: number, commands: ByteWriter): number {
    const record = this.begin(stem, type, priority, commands.length, false);
    this.append(commands.bytes, 0, commands.length);
    return record;
  }

  addSpeck(stem: Stem, type: number, x: number, y: number, area: number): number {
    const record = this.begin(stem, type, stem.hash, SPECK_LENGTH, true);
    this.uint32(x + y * 65536);
    this.float64(1);
    this.float64(Math.floor(area * AREA_STEPS + 0.5));
    return record;
  }

  /** Copies the record that starts at `start` of some others. */
  copy(source: Uint8Array, start: number): number {
    const length =
      source[start] + source[start + 1] * 2 ** 8 + source[start + 2] * 2 ** 16 + source[start + 3] * 2 ** 24;
    this.append(source, start, start + length);
    return this.length - length;
  }

  end(record: number): number {
    return record + this.view.getUint32(record + LENGTH, true);
  }

  priority(record: number): number {
    return this.view.getFloat32(record + PRIORITY, true);
  }

  layer(record: number): number {
    return this.view.getUint16(record + HEADER);
  }

  type(record: number): number {
    return this.bytes[record + TYPE];
  }

  isSpeck(record: number): boolean {
    return this.bytes[record + IS_SPECK] === 1;
  }

  properties(record: number): number {
    return record + HEADER + this.view.getUint32(record + KEY_LENGTH, true);
  }

  geometry(record: number): number {
    return this.properties(record) + this.view.getUint32(record + PROPERTIES_LENGTH, true);
  }

  /** The least that a piece can add to a tile: its commands, its tags and their framing. */
  leastBytes(record: number): number {
    return this.end(record) - this.geometry(record) + 2 * this.view.getUint16(record + ATTRIBUTE_COUNT, true) + 6;
  }

  speckX(record: number): number {
    return this.view.getUint16(this.geometry(record) + SPECK_X, true);
  }

  speckY(record: number): number {
    return this.view.getUint16(this.geometry(record) + SPECK_Y, true);
  }

  speckCount(record: number): number {
    return this.view.getFloat64(this.geometry(record) + SPECK_COUNT, true);
  }

  speckArea(record: number): number {
    return this.view.getFloat64(this.geometry(record) + SPECK_AREA, true) / AREA_STEPS;
  }

  /** Adds the count and area of one speck to another's. */
  absorb(keeper: number, other: number): void {
    const [to, from] = [this.geometry(keeper), this.geometry(other)];
    for (let field = SPECK_COUNT; field <= SPECK_AREA; field += 8) {
      this.view.setFloat64(
        to + field,
        this.view.getFloat64(to + field, true) + this.view.getFloat64(from + field, true),
        true,
      );
    }
  }

  readonly inDrawingOrder = (a: number, b: number): number =>
    compareSpans(this.bytes, a + HEADER, this.properties(a), b + HEADER, this.properties(b)) ||
    this.type(b) - this.type(a) ||
    compareSpans(this.bytes, this.properties(a), this.end(a), this.properties(b), this.end(b));

  readonly byPriority = (a: number, b: number): number =>
    this.priority(a) - this.priority(b) || this.inDrawingOrder(a, b);

  private begin(stem: Stem, type: number, priority: number, geometryLength: number, isSpeck: boolean): number {
    const record = this.length;
    this.reserve(HEADER);
    const view = this.view;
    view.setUint32(record + LENGTH, HEADER + stem.bytes.length + geometryLength, true);
    view.setFloat32(record + PRIORITY, priority, true);
    view.setUint32(record + KEY_LENGTH, stem.keyLength, true);
    view.setUint32(record + PROPERTIES_LENGTH, stem.bytes.length - stem.keyLength, true);
    view.setUint16(record + ATTRIBUTE_COUNT, stem.attributeCount, true);
    view.setUint8(record + TYPE, type);
    view.setUint8(record + IS_SPECK, isSpeck ? 1 : 0);
    this.length += HEADER;
    this.append(stem.bytes.bytes, 0, stem.bytes.length);
    return record;
  }
}
