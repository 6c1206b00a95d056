import { type Area, areasOf, type Bounds } from "../../../client/catalogue/web-mercator.js";
import { type Box, type Window, windowOver } from "../geo-transform.js";
import { MERCATOR_REACH } from "../reproject.js";

/** In pixels. A footprint is traced at intervals, and the edge may bulge between them. */
const MARGIN = 1;

/** The colours of a square of tiles, `side` across, whose first is `x` and `y`. */
export class Canvas {
  /** The pixels across the world at this zoom. */
  readonly world: number;
  private readonly whole: Window;
  private readonly colours: Int32Array;

  constructor(
    z: number,
    private readonly x: number,
    private readonly y: number,
    side: number,
    private readonly tileSize: number,
  ) {
    const pixels = Math.min(side, 2 ** z) * tileSize;
    this.world = 2 ** z * tileSize;
    this.whole = { left: 0, top: 0, width: pixels, height: pixels };
    this.colours = new Int32Array(pixels * pixels);
  }

  /** The pixels that a place may touch, unless they are all drawn. */
  gapsIn(bounds: Bounds): Window[] {
    return areasOf(bounds)
      .flatMap((area) => this.windowOf(area) ?? [])
      .filter((window) => this.hasGap(window));
  }

  private windowOf([left, top, right, bottom]: Area): Window | undefined {
    const column = (place: number): number => place * this.world - this.x * this.tileSize;
    const row = (place: number): number => place * this.world - this.y * this.tileSize;
    const box: Box = [column(left) - MARGIN, row(top) - MARGIN, column(right) + MARGIN, row(bottom) + MARGIN];
    return windowOver(box, this.whole);
  }

  /** In Web Mercator's metres. */
  boxOf({ left, top, width, height }: Window): Box {
    const east = (column: number): number =>
      ((2 * (this.x * this.tileSize + column)) / this.world - 1) * MERCATOR_REACH;
    const north = (row: number): number => (1 - (2 * (this.y * this.tileSize + row)) / this.world) * MERCATOR_REACH;
    return [east(left), north(top + height), east(left + width), north(top)];
  }

  private hasGap({ left, top, width, height }: Window): boolean {
    for (let row = top; row < top + height; row++) {
      const start = row * this.whole.width + left;
      if (this.colours.subarray(start, start + width).includes(0)) return true;
    }
    return false;
  }

  /** What is already drawn stays. */
  fillGaps({ left, top, width, height }: Window, given: Int32Array): void {
    const { colours } = this;
    for (let row = 0; row < height; row++) {
      const start = (top + row) * this.whole.width + left;
      for (let i = 0; i < width; i++) if (colours[start + i] === 0) colours[start + i] = given[row * width + i];
    }
  }

  tile(x: number, y: number): Int32Array {
    const size = this.tileSize;
    const colours = new Int32Array(size * size);
    for (let row = 0; row < size; row++) {
      const start = ((y - this.y) * size + row) * this.whole.width + (x - this.x) * size;
      colours.set(this.colours.subarray(start, start + size), row * size);
    }
    return colours;
  }
}

export const isBlank = (colours: Int32Array): boolean => colours.every((colour) => colour === 0);
