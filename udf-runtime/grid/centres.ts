import type { Band } from "../raster/band.js";
import type { Raster } from "../raster/raster.js";
import { offTheEarth } from "../raster/raster-crs.js";
import { stripsOf } from "../raster/windows.js";
import { CellRuns } from "./cell-runs.js";
import type { Grid } from "./grid.js";
import { Locator, NO_CELL } from "./locator.js";
import type { Placement } from "./placement.js";

/** Gives each pixel that is valid in any of `bands` to the cell that holds its centre. */
export function cellsByCentre(placement: Placement, bands: readonly Band[], grid: Grid, mostCells: number): CellRuns {
  const { raster } = placement;
  const found = new CellRuns(grid, raster.name, mostCells);
  checkExpectedCells(placement, bands, found);
  const locator = new Locator(placement, found, { columns: raster.width, offset: 0.5, across: 1, down: 1 });
  const located = locator.newRow();
  let hasValid = false;
  for (const { row, valid } of validRows(raster, bands)) {
    if (!valid.includes(1)) continue;
    hasValid = true;
    locator.locate(row, valid, located);
    addRuns(found, row, located.cells);
  }
  if (hasValid && found.count === 0) throw offTheEarth(raster);
  return found;
}

function addRuns(found: CellRuns, row: number, cells: Int32Array): void {
  for (let left = 0, right = 1; left < cells.length; left = right++) {
    while (right < cells.length && cells[right] === cells[left]) right++;
    if (cells[left] !== NO_CELL) found.add(row, left, right, cells[left]);
  }
}

function checkExpectedCells(placement: Placement, bands: readonly Band[], found: CellRuns): void {
  const { width, height } = placement.raster;
  if (width * height <= found.mostCells) return;
  const cellsToPixel = Math.min(1, placement.pixelSize().area / found.grid.cellArea);
  if (width * height * cellsToPixel <= found.mostCells) return;
  let pixels = 0;
  for (const { valid } of validRows(placement.raster, bands)) {
    for (let i = 0; i < valid.length; i++) pixels += valid[i];
    found.checkCells(pixels * cellsToPixel);
  }
}

/** 1 for each pixel that is valid in any band. */
function* validRows(raster: Raster, bands: readonly Band[]): Generator<{ row: number; valid: Uint8Array }> {
  let buffer: Float64Array<ArrayBuffer> | undefined;
  for (const strip of stripsOf(raster)) {
    const { top, width, height } = strip;
    const valid = new Uint8Array(width * height);
    buffer ??= new Float64Array(valid.length);
    for (const band of bands) {
      markValid(band.values(strip, buffer.subarray(0, valid.length)), valid);
      if (!valid.includes(0)) break;
    }
    for (let i = 0; i < height; i++) yield { row: top + i, valid: valid.subarray(i * width, (i + 1) * width) };
  }
}

function markValid(values: Float64Array, valid: Uint8Array): void {
  for (let i = 0; i < valid.length; i++) if (!Number.isNaN(values[i])) valid[i] = 1;
}
