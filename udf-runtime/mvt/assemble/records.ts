/** A record is one feature's piece of one tile. After the header come its stem, and its commands or a speck's fields. */

import { ByteWriter } from "../../bytes/byte-writer.js";
import { compareSpans } from "../../bytes/compare.js";
import { KeySorter } from "../../bytes/key-sorter.js";
import {
  AREA_STEPS,
  growSpeck,
  IS_SPECK,
  leastBytes,
  SPECK_AREA,
  SPECK_COUNT,
  SPECK_X,
  SPECK_Y,
  TYPE_SHIFT,
} from "./bundle.js";
import type { BundleReader } from "./bundle-reader.js";

const LENGTH = 0;
const PRIORITY = 4;
const KEY_LENGTH = 8;
const STEM_LENGTH = 12;
const ATTRIBUTE_COUNT = 16;
const FLAGS = 18;
const HEADER = 20;

/** How much of the keys a sort looks at before it compares them whole. */
const SCANNED_WORDS = 4;

/** Records, one after another, each known by its offset. */
export class Records extends ByteWriter {
  private readonly sorter = new KeySorter();

  add(piece: BundleReader): number {
    const record = this.length;
    const length = HEADER + piece.stemLength + piece.commandsLength;
    this.reserve(length);
    const view = this.view;
    view.setInt32(record + LENGTH, length, true);
    view.setFloat32(record + PRIORITY, piece.priority, true);
    view.setInt32(record + KEY_LENGTH, piece.keyLength, true);
    view.setInt32(record + STEM_LENGTH, piece.stemLength, true);
    view.setInt32(record + ATTRIBUTE_COUNT, (piece.flags << 16) | piece.attributeCount, true);
    this.length += HEADER;
    this.copy(piece.view, piece.stem, piece.stem + piece.stemLength);
    this.copy(piece.view, piece.commands, piece.commands + piece.commandsLength);
    return record;
  }

  /** Removes the newest record, and gives it as text of one byte to a character, which `restore` takes. */
  takeOut(record: number): string {
    const text = this.bytes.toString("latin1", record, this.length);
    this.length = record;
    return text;
  }

  restore(text: string): number {
    this.reserve(text.length);
    this.length += this.bytes.write(text, this.length, "latin1");
    return this.length - text.length;
  }

  end(record: number): number {
    return record + this.view.getInt32(record + LENGTH, true);
  }

  priority(record: number): number {
    return this.view.getFloat32(record + PRIORITY, true);
  }

  layer(record: number): number {
    return this.view.getUint16(record + HEADER);
  }

  type(record: number): number {
    return (this.bytes[record + FLAGS] >> TYPE_SHIFT) & 3;
  }

  isSpeck(record: number): boolean {
    return (this.bytes[record + FLAGS] & IS_SPECK) !== 0;
  }

  properties(record: number): number {
    return record + HEADER + this.view.getInt32(record + KEY_LENGTH, true);
  }

  geometry(record: number): number {
    return record + HEADER + this.view.getInt32(record + STEM_LENGTH, true);
  }

  leastBytes(record: number): number {
    return leastBytes(this.end(record) - this.geometry(record), this.view.getUint16(record + ATTRIBUTE_COUNT, true));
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
    growSpeck(this.view, this.geometry(keeper), this.speckCount(other), this.speckArea(other) * AREA_STEPS);
  }

  addToCount(speck: number, features: number): void {
    growSpeck(this.view, this.geometry(speck), features, 0);
  }

  readonly inDrawingOrder = (a: number, b: number): number =>
    compareSpans(this.bytes, a + HEADER, this.properties(a), b + HEADER, this.properties(b)) ||
    this.type(b) - this.type(a) ||
    compareSpans(this.bytes, this.properties(a), this.end(a), this.properties(b), this.end(b));

  readonly byPriority = (a: number, b: number): number =>
    this.priority(a) - this.priority(b) || this.inDrawingOrder(a, b);

  /** Priorities are positive, so they sort as their bits do. */
  sortByPriority(records: Int32Array, count: number): void {
    const keys = this.sorter.reserve(count);
    for (let i = 0; i < count; i++) keys[i] = this.view.getInt32(records[i] + PRIORITY, true);
    this.sorter.sort(records, count, this.inDrawingOrder);
  }

  /** By the first four bytes in which the keys differ at all, which mostly decide. */
  sortForDrawing(records: Int32Array, count: number): void {
    if (count < 2) return;
    const { view, bytes } = this;
    const keys = this.sorter.reserve(count);
    let shortest = 4 * SCANNED_WORDS;
    for (let i = 0; i < count; i++) {
      shortest = Math.min(shortest, view.getInt32(records[i] + KEY_LENGTH, true));
      keys[i] = 0;
    }
    for (let word = 0, taken = 0; word < shortest && taken < 4; word += 4) {
      const first = view.getInt32(records[0] + HEADER + word, true);
      let varying = 0;
      for (let i = 1; i < count; i++) varying |= view.getInt32(records[i] + HEADER + word, true) ^ first;
      for (let at = word; at < Math.min(word + 4, shortest) && taken < 4; at++, varying >>>= 8) {
        if ((varying & 255) === 0) continue;
        for (let i = 0; i < count; i++) keys[i] = (keys[i] << 8) | bytes[records[i] + HEADER + at];
        taken++;
      }
    }
    this.sorter.sort(records, count, this.inDrawingOrder);
  }
}
