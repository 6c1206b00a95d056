import { offTheEarth } from "../raster/raster-crs.js";
import { CellRuns } from "./cell-runs.js";
import { type Ball, ballAround, entersConvex, length, minus, RADIANS, type Vector } from "./direction.js";
import type { Grid } from "./grid.js";
import { type LocatedRow, Locator, NO_CELL } from "./locator.js";
import type { Placement } from "./placement.js";

/** A pixel's edge that is no longer than this is as good as an arc of a great circle. */
const LONGEST_ARC = 0.5 * RADIANS;
const SHAPES_KEPT = 1 << 16;

/**
 * Gives each pixel to every cell that it overlaps. It works from the pixels to the sphere, and never projects a cell,
 * which might be torn by the CRS or lie outside it. A large pixel is first divided into quads smaller than a cell.
 */
export function cellsByOverlap(placement: Placement, grid: Grid, mostCells: number): CellRuns {
  const { width, height, name } = placement.raster;
  const found = new CellRuns(grid, name, mostCells);
  const [pixel, cellSize] = [placement.pixelSize(), Math.sqrt(grid.cellArea)];
  found.checkCells((width * height * pixel.area) / grid.cellArea);
  found.checkCells(Math.max(width * pixel.across, height * pixel.down) / cellSize);
  const steps = (size: number): number => Math.max(1, Math.ceil(size / Math.min(LONGEST_ARC, cellSize / 2)));
  const [across, down] = [steps(pixel.across), steps(pixel.down)];

  const columns = width * across + 1;
  const locator = new Locator(placement, found, { columns, offset: 0, across, down });
  const [overlaps, all] = [new Overlaps(found), new Uint8Array(columns).fill(1)];
  let [above, below] = [locator.newRow(), locator.newRow()];
  locator.locate(0, all, below);
  for (let row = 0; row < height * down; row++) {
    [above, below] = [below, above];
    locator.locate(row + 1, all, below);
    overlaps.addRow(above, below, Math.floor(row / down), across);
  }
  if (found.count === 0) throw offTheEarth(placement.raster);
  return found;
}

const directionIn = ({ directions }: LocatedRow, i: number): Vector => [
  directions[3 * i],
  directions[3 * i + 1],
  directions[3 * i + 2],
];

interface Shape {
  readonly outline: readonly Vector[];
  readonly ball: Ball;
  readonly neighbours: readonly bigint[];
}

class Overlaps {
  /** Where each cell's latest run is. */
  private readonly latest: number[] = [];
  private readonly shapes = new Map<bigint, Shape>();

  constructor(private readonly found: CellRuns) {}

  /** The quads between two rows of corners, `across` of them to a pixel. */
  addRow(above: LocatedRow, below: LocatedRow, row: number, across: number): void {
    const [upper, lower] = [above.cells, below.cells];
    for (let i = 0; i + 1 < upper.length; i++) {
      const column = Math.floor(i / across);
      const first = upper[i];
      if (first === upper[i + 1] && first === lower[i + 1] && first === lower[i]) {
        this.add(row, column, first);
        continue;
      }
      const cells = [...new Set([first, upper[i + 1], lower[i + 1], lower[i]])];
      if (!cells.includes(NO_CELL)) {
        const quad = [
          directionIn(above, i),
          directionIn(above, i + 1),
          directionIn(below, i + 1),
          directionIn(below, i),
        ];
        this.spread(cells, quad);
      }
      for (const cell of cells) this.add(row, column, cell);
    }
  }

  /** Adds to the cells of a quad's corners those that enter it between them. */
  private spread(cells: number[], quad: readonly Vector[]): void {
    const { found } = this;
    const { centre, radius } = ballAround(quad);
    const tried = cells.map((cell) => found.ids[cell]);
    for (let i = 0; i < cells.length; i++) {
      for (const id of this.shapeOf(found.ids[cells[i]]).neighbours) {
        if (tried.includes(id)) continue;
        tried.push(id);
        const { outline, ball } = this.shapeOf(id);
        const isNear = length(minus(ball.centre, centre)) <= ball.radius + radius;
        if (isNear && entersConvex(outline, quad)) cells.push(found.numberOf(id));
      }
    }
  }

  private shapeOf(id: bigint): Shape {
    const known = this.shapes.get(id);
    if (known) return known;
    if (this.shapes.size === SHAPES_KEPT) this.shapes.clear();
    const outline = this.found.grid.outline(id);
    const shape = { outline, ball: ballAround(outline), neighbours: this.found.grid.neighbours(id) };
    this.shapes.set(id, shape);
    return shape;
  }

  private add(row: number, column: number, cell: number): void {
    if (cell === NO_CELL) return;
    const { found, latest } = this;
    while (latest.length <= cell) latest.push(-1);
    const at = latest[cell];
    if (at >= 0 && found.runs[at] === row && column >= found.runs[at + 1] && column <= found.runs[at + 2]) {
      found.runs[at + 2] = Math.max(found.runs[at + 2], column + 1);
    } else {
      latest[cell] = 4 * found.count;
      found.add(row, column, column + 1, cell);
    }
  }
}
