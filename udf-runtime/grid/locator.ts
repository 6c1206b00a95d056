import type { CellRuns } from "./cell-runs.js";
import { degreesOf, directionOf, length, minus, type Vector } from "./direction.js";
import type { Placement } from "./placement.js";

export const NO_CELL = -1;

/** Points from one that is reprojected to the next. */
const STRIDE = 16;
/** Where the doubt is more than this part of the way from point to point, the projection is not smooth. */
const MOST_DOUBT = 0.02;

/** Evenly spaced points of a raster. The first of a row or a column is `offset` steps from the edge. */
export interface Mesh {
  readonly columns: number;
  readonly offset: number;
  /** Steps to a pixel. */
  readonly across: number;
  readonly down: number;
}

export interface LocatedRow {
  /** Each point's cell, by number. */
  readonly cells: Int32Array;
  /** Three numbers for each point that has a cell. */
  readonly directions: Float64Array;
}

/**
 * Finds the cells of a row of points, with few calls of PROJ or of the grid's library. Most points are interpolated
 * along a parabola, whose error the third differences bound. One that is within that bound of a cell's edge is
 * reprojected itself. The library names each patch once, and is asked about each point that is in none.
 */
export class Locator {
  private readonly cellsByPatch = new Map<number, number>();
  private lastPatch = -1;
  private lastCell = NO_CELL;

  constructor(
    private readonly placement: Placement,
    private readonly found: CellRuns,
    private readonly mesh: Mesh,
  ) {}

  newRow(): LocatedRow {
    return { cells: new Int32Array(this.mesh.columns), directions: new Float64Array(3 * this.mesh.columns) };
  }

  /** Points that are off the Earth, or are 0 in `wanted`, get `NO_CELL`. */
  locate(row: number, wanted: Uint8Array, into: LocatedRow): void {
    into.cells.fill(NO_CELL);
    const strides = Math.ceil(this.mesh.columns / STRIDE);
    const [lon, lat] = this.degrees(
      Array.from({ length: strides + 4 }, (_, node) => (node - 1) * STRIDE),
      row,
    );
    const nodes = Array.from(lon, (_, node) => directionOf(lon[node], lat[node]));
    const first = differences(nodes);
    const second = differences(first);
    const third = differences(second).map(length);
    const doubtful: number[] = [];
    for (let stride = 0; stride < strides; stride++) {
      const doubt = 2 * (third[stride] + third[stride + 1]);
      const isSmooth = doubt <= (MOST_DOUBT * length(first[stride + 1])) / STRIDE;
      const [origin, slope, bend] = [nodes[stride + 1], first[stride + 1], second[stride + 1]];
      const end = Math.min(this.mesh.columns, (stride + 1) * STRIDE);
      for (let column = stride * STRIDE; column < end; column++) {
        if (wanted[column] === 0) continue;
        const t = column / STRIDE - stride;
        const curve = (t * (t - 1)) / 2;
        const x = origin[0] + t * slope[0] + curve * bend[0];
        const y = origin[1] + t * slope[1] + curve * bend[1];
        const z = origin[2] + t * slope[2] + curve * bend[2];
        if (!(isSmooth && this.settle(column, x, y, z, doubt, into))) doubtful.push(column);
      }
    }
    if (doubtful.length > 0) this.locateExactly(doubtful, row, into);
  }

  private locateExactly(columns: readonly number[], row: number, into: LocatedRow): void {
    const [lon, lat] = this.degrees(columns, row);
    columns.forEach((column, i) => {
      if (Number.isNaN(lon[i])) return;
      const [x, y, z] = directionOf(lon[i], lat[i]);
      if (this.settle(column, x, y, z, 0, into)) return;
      into.cells[column] = this.found.numberOf(this.found.grid.cellAt(lon[i], lat[i]));
    });
  }

  /** Notes a point's direction and, if that is certain, its cell. */
  private settle(column: number, x: number, y: number, z: number, doubt: number, into: LocatedRow): boolean {
    into.directions[3 * column] = x;
    into.directions[3 * column + 1] = y;
    into.directions[3 * column + 2] = z;
    const patch = this.found.grid.patchAt(x, y, z, doubt);
    if (patch < 0) return false;
    if (patch !== this.lastPatch) {
      this.lastCell = this.cellsByPatch.get(patch) ?? this.name(patch, [x, y, z]);
      this.lastPatch = patch;
    }
    into.cells[column] = this.lastCell;
    return true;
  }

  private name(patch: number, inside: Vector): number {
    const cell = this.found.numberOf(this.found.grid.cellAt(...degreesOf(inside)));
    this.cellsByPatch.set(patch, cell);
    return cell;
  }

  private degrees(columns: readonly number[], row: number): [lon: Float64Array, lat: Float64Array] {
    const { offset, across, down } = this.mesh;
    const x = new Float64Array(columns.map((column) => (column + offset) / across));
    const y = new Float64Array(columns.length).fill((row + offset) / down);
    this.placement.toDegrees(x, y);
    return [x, y];
  }
}

const differences = (vectors: readonly Vector[]): Vector[] =>
  vectors.slice(1).map((next, i) => minus(next, vectors[i]));
