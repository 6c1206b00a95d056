import { grown } from "../bytes/grow.js";
import { InputError } from "../input-error.js";
import type { Grid } from "./grid.js";

/** Which pixels belong to which cell, as runs along rows, from the top row down. Cells are numbered from 0 as met. */
export class CellRuns {
  /** By the cells' numbers. */
  readonly ids: bigint[] = [];
  /** For each run its row, its first column, the column after its last, and its cell's number. */
  runs = new Int32Array(1024);
  count = 0;
  private readonly numbers = new Map<bigint, number>();

  /** `owner` is what errors call the raster. */
  constructor(
    readonly grid: Grid,
    private readonly owner: string,
    readonly mostCells: number,
  ) {}

  numberOf(id: bigint): number {
    const known = this.numbers.get(id);
    if (known !== undefined) return known;
    this.checkCells(this.ids.length + 1);
    this.numbers.set(id, this.ids.length);
    return this.ids.push(id) - 1;
  }

  add(row: number, left: number, right: number, cell: number): void {
    const at = 4 * this.count++;
    if (at === this.runs.length) this.runs = grown(this.runs, at + 4);
    this.runs[at] = row;
    this.runs[at + 1] = left;
    this.runs[at + 2] = right;
    this.runs[at + 3] = cell;
  }

  checkCells(expected: number): void {
    if (expected <= this.mostCells) return;
    throw new InputError(
      `${this.owner} has more than ${this.mostCells} ${this.grid.label}. ` +
        "Take a coarser resolution, or split it with gbx_rst_retile.",
    );
  }
}
