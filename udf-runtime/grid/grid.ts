import type { Vector } from "./direction.js";

/** A division of the Earth into cells, at one resolution. */
export interface Grid {
  /** What errors call its cells, such as `H3 cells at resolution 7`. */
  readonly label: string;
  /** A cell's mean area, on a sphere of radius 1. */
  readonly cellArea: number;

  cellAt(lon: number, lat: number): bigint;

  /**
   * A shortcut, which is asked about every pixel. Gives the number of a patch that lies within one cell and holds all
   * that is within `margin` radians of a direction, or -1 if unsure.
   */
  patchAt(x: number, y: number, z: number, margin: number): number;

  /** Joined by arcs of great circles. */
  outline(cell: bigint): Vector[];

  neighbours(cell: bigint): bigint[];
}
