/**
 * A bundle is how a feature crosses the shuffle: its stem once, then its pieces of tiles that lie one under another in a
 * band. It is filed under the first leaf of its last tile, and a row holds the bundles of one block in that order.
 *
 * It has the leaf's slot as a byte; the stem's length, its key's length and its count of attributes as varints; the
 * stem; and the pieces. A piece has a byte of the flags below, then its priority as a float32 if that is not the stem's
 * hash, and then its drawing commands, delimited.
 *
 * With a stem of length 0, there follow only a height and a count: that many of the tile's pieces were not sent.
 */

import { ByteWriter } from "../../bytes/byte-writer.js";

export const HEIGHT_MASK = 3;
/** The geometry's type takes two bits. */
export const TYPE_SHIFT = 2;
/** In place of commands it has the fields `SPECK_*`. */
export const IS_SPECK = 16;
/** The piece is that of every tile under its own too. */
export const IS_FILL = 32;
export const HAS_PRIORITY = 64;
export const IS_LAST = 128;

export const SPECK_X = 0;
export const SPECK_Y = 2;
/** How many features it stands for, and their area. Both are whole float64s, so their sums do not depend on order. */
export const SPECK_COUNT = 4;
export const SPECK_AREA = 12;
export const SPECK_LENGTH = 20;
export const AREA_STEPS = 2 ** 24;

/** Specks within a square of this many tile units become one. */
export const SPECK_CELL = 16;

/** Tells apart the specks of one layer and tile that may not be merged. */
export const speckCell = (type: number, x: number, y: number): number => (type << 16) | ((y >> 4) << 8) | (x >> 4);

/** Adds to the count and area of the speck whose fields start `at`. */
export function growSpeck(view: DataView, at: number, count: number, areaSteps: number): void {
  view.setFloat64(at + SPECK_COUNT, view.getFloat64(at + SPECK_COUNT, true) + count, true);
  view.setFloat64(at + SPECK_AREA, view.getFloat64(at + SPECK_AREA, true) + areaSteps, true);
}

/** The least that a piece can add to a tile: its commands, its tags and their framing. */
export const leastBytes = (commandsLength: number, attributeCount: number): number =>
  commandsLength + (attributeCount > 0 ? 2 * attributeCount + 8 : 6);

/** A stem's hash as a priority, evenly spread above 0 and up to 1. When a tile is thinned, the lowest stay. */
export const hashPriority = (hash: number): number => (hash + 1) / 2 ** 32;

/** What all the pieces of one feature share. */
export class Stem {
  /**
   * The key, whose bytes give the drawing order: the layer's number, the ordering columns, and the content's hash. Then
   * the properties: the id as a delimited varint, and each attribute's number and its delimited `Value` message.
   */
  readonly bytes = new ByteWriter();
  keyLength = 0;
  attributeCount = 0;
  /** From the feature's content alone. */
  priority = 0.5;
}
