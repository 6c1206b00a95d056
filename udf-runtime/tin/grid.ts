import { WKB_POINT } from "../geometry/geometry-type.js";
import { InputError } from "../input-error.js";
import { flushed, MAX_SAMPLES } from "./limits.js";

/** The centres of a grid's cells along one axis. */
class Axis {
  constructor(
    readonly count: number,
    private readonly start: number,
    private readonly span: number,
    private readonly cellsInSpan: number,
  ) {}

  centre(index: number): number {
    return flushed(this.start + ((index + 0.5) * this.span) / this.cellsInSpan);
  }
}

export interface Grid {
  readonly x: Axis;
  readonly y: Axis;
  readonly srid: number;
}

export function gridOverBox(box: readonly number[], columns: number, rows: number, srid: number): Grid {
  const [xmin, ymin, xmax, ymax] = box;
  checkCounts("width_px and height_px", columns, rows);
  if (!(xmin < xmax && ymin < ymax && Number.isFinite(xmax - xmin + ymax - ymin))) {
    throw new InputError(`the box ${box.join(", ")} must be finite, with xmin below xmax and ymin below ymax.`);
  }
  if (srid < 0 || srid >= 2 ** 31) throw new InputError(`srid must be an EPSG code, or 0, not ${srid}.`);
  return { x: new Axis(columns, xmin, xmax - xmin, columns), y: new Axis(rows, ymin, ymax - ymin, rows), srid };
}

/** `origin` is sound ISO WKB. */
export function gridFromCorner(
  origin: DataView,
  srid: number,
  columns: number,
  rows: number,
  cell: readonly number[],
): Grid {
  checkCounts("cols and rows", columns, rows);
  if (!cell.every((size) => Number.isFinite(size) && size !== 0)) {
    throw new InputError(`cell_x and cell_y must be finite and not 0, but are ${cell.join(" and ")}.`);
  }
  if (origin.getUint32(1, true) % 1000 !== WKB_POINT || Number.isNaN(origin.getFloat64(5, true))) {
    throw new InputError("argument origin: it must be one point, and not empty.");
  }
  const [x, y] = [origin.getFloat64(5, true), origin.getFloat64(13, true)];
  return { x: new Axis(columns, x, cell[0], 1), y: new Axis(rows, y, cell[1], 1), srid };
}

function checkCounts(names: string, columns: number, rows: number): void {
  if (columns < 1 || rows < 1) throw new InputError(`${names} must be at least 1, but are ${columns} and ${rows}.`);
  if (columns * rows > MAX_SAMPLES) {
    throw new InputError(
      `${names} make ${columns} × ${rows} samples, and the limit is 1,000,000,000. Divide the grid among rows.`,
    );
  }
}
