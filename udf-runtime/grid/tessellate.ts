/** A raster, cut into a tile for each cell. */

import { InputError } from "../input-error.js";
import { cutOut } from "../raster/cut-out.js";
import { checkFitsRow } from "../raster/encode.js";
import type { Point } from "../raster/geo-transform.js";
import type { Raster } from "../raster/raster.js";
import type { Tile, TileValue } from "../raster/tile.js";
import type { CellRuns } from "./cell-runs.js";
import { cellsByCentre } from "./centres.js";
import { cellsByOverlap } from "./covering.js";
import type { Grid } from "./grid.js";
import { Placement } from "./placement.js";

const MOST_CELLS = 1_000_000;

/** Along each axis, columns and then rows, its first pixel and the one after its last. */
interface Run {
  readonly start: Point;
  readonly end: Point;
}

export function* tessellate(tile: Tile, grid: Grid, mode: string): Generator<TileValue> {
  if (mode !== "covering" && mode !== "centroid")
    throw new InputError(`mode must be covering or centroid, not "${mode}".`);
  const { raster } = tile;
  using placement = new Placement(raster);
  const bands = raster.bands().filter((band) => !band.isAlpha);
  const found =
    mode === "covering"
      ? cellsByOverlap(placement, grid, MOST_CELLS)
      : cellsByCentre(placement, bands, grid, MOST_CELLS);
  for (const [id, runs] of runsByCell(found)) {
    const isInCell = (column: number, row: number): boolean => {
      const [lon, lat] = placement.degreesAt(column, row);
      return !Number.isNaN(lon) && grid.cellAt(lon, lat) === id;
    };
    for (const piece of partedAtSeam(runs, 0, isInCell).flatMap((part) => partedAtSeam(part, 1, isInCell))) {
      yield tile.derive(cutOutRuns(raster, piece), id, [["RASTERX_CELL_ID", String(id)]]);
    }
  }
}

function* runsByCell({ ids, runs, count }: CellRuns): Generator<[id: bigint, runs: Run[]]> {
  const [first, next] = [new Int32Array(ids.length).fill(-1), new Int32Array(count)];
  for (let run = count - 1; run >= 0; run--) {
    next[run] = first[runs[4 * run + 3]];
    first[runs[4 * run + 3]] = run;
  }
  for (const [cell, id] of ids.entries()) {
    const own: Run[] = [];
    for (let run = first[cell]; run >= 0; run = next[run]) {
      const [row, left, right] = runs.subarray(4 * run, 4 * run + 3);
      own.push({ start: [left, row], end: [right, row + 1] });
    }
    yield [id, own];
  }
}

/**
 * A cell on the seam of a raster of the globe has pixels at both ends, and one tile of them would span the globe. A
 * seam is a gap of over a quarter of their span which, unlike a gap of invalid pixels, is outside the cell.
 */
function partedAtSeam(runs: Run[], axis: 0 | 1, isInCell: (column: number, row: number) => boolean): Run[][] {
  const sorted = runs.toSorted((a, b) => a.start[axis] - b.start[axis]);
  const span = runs.reduce((most, run) => Math.max(most, run.end[axis]), 0) - sorted[0].start[axis];
  let before = sorted[0];
  for (const [i, run] of sorted.entries()) {
    if (4 * (run.start[axis] - before.end[axis]) > span) {
      const isSeam = !isInCell((before.end[0] + run.start[0]) / 2, (before.end[1] + run.start[1]) / 2);
      if (isSeam) return [sorted.slice(0, i), sorted.slice(i)];
    }
    if (run.end[axis] > before.end[axis]) before = run;
  }
  return [runs];
}

function cutOutRuns(raster: Raster, runs: readonly Run[]): Raster {
  const [left, top] = [0, 1].map((axis) => runs.reduce((least, run) => Math.min(least, run.start[axis]), Infinity));
  const [right, bottom] = [0, 1].map((axis) => runs.reduce((most, run) => Math.max(most, run.end[axis]), 0));
  const [width, height] = [right - left, bottom - top];
  checkFitsRow(raster.name, width * height * raster.pixelBytes);
  const kept = new Uint8Array(width * height);
  for (const { start, end } of runs) {
    const offset = (start[1] - top) * width - left;
    kept.fill(1, offset + start[0], offset + end[0]);
  }
  return cutOut(raster, { left, top, width, height }, kept);
}
