import type { ByteWriter } from "../../bytes/byte-writer.js";

export interface Tile {
  z: number;
  x: number;
  y: number;
  /** Its place on its zoom's Hilbert curve. */
  index: number;
}

export interface CutOptions {
  readonly minZoom: number;
  readonly maxZoom: number;
  readonly extent: number;
  /** In tile units, as is `simplify`. */
  readonly buffer: number;
  readonly simplify: number;
  /** Below this zoom, a ring of less than `SPECK_AREA` is not drawn as it is, even where it could be. */
  readonly speckBelowZoom: number;
}

/** In square tile units. */
export const SPECK_AREA = 4;

/** Takes what a feature is cut into. The tile and the commands are reused after each call. */
export interface PieceSink {
  /** `span` is the longer side of the piece's bounds, in tile units. */
  piece(tile: Tile, type: number, commands: ByteWriter, span: number): void;
  /** A line or polygon that is in the tile at `x`, `y`, but too small to draw. */
  speck(tile: Tile, type: number, x: number, y: number, area: number): void;
  /** A polygon covers this tile with its buffer, and so all the tiles under it. It may be above the minimum zoom. */
  fill(tile: Tile): void;
}
