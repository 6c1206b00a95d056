/** How the readers' options divide a file into tiles. */

import { openSubdataset, selectorsOf, subdatasetName } from "../description.js";
import type { Window } from "../geo-transform.js";
import { Raster } from "../raster.js";
import { windowsOfSize } from "../windows.js";
import { windowsInBox } from "./box-windows.js";
import type { Choices } from "./choices.js";

export interface Subdataset {
  readonly name: string;
  open(): Raster;
}

/** An area in tiles of one size, row by row. They may be too many to list. */
export class Grid {
  readonly count: number;
  readonly bytes: number;
  private readonly across: number;

  constructor(
    readonly subdataset: Subdataset | undefined,
    private readonly area: Window,
    private readonly tile: Pick<Window, "width" | "height">,
    pixelBytes: number,
  ) {
    this.across = Math.ceil(area.width / tile.width);
    this.count = this.across * Math.ceil(area.height / tile.height);
    this.bytes = area.width * area.height * pixelBytes;
  }

  window(number: number): Window {
    const { area, tile, across } = this;
    const [x, y] = [(number % across) * tile.width, Math.floor(number / across) * tile.height];
    const [width, height] = [Math.min(tile.width, area.width - x), Math.min(tile.height, area.height - y)];
    return { left: area.left + x, top: area.top + y, width, height };
  }
}

/** `size` is the file's. */
export function layoutOf(raster: Raster, size: number, choices: Choices): Grid[] {
  const subdatasets = subdatasetsOf(raster, choices);
  if (subdatasets.length === 0) {
    if (choices.retile || (choices.megabytes > 0 && size > choices.megabytes * 2 ** 20)) raster.requireBands();
    return gridsOf(raster, undefined, choices);
  }
  return subdatasets.flatMap((subdataset) => {
    using opened = subdataset.open();
    return gridsOf(opened, subdataset, choices);
  });
}

function subdatasetsOf(raster: Raster, { subdataset, readSubdatasets }: Choices): Subdataset[] {
  if (!subdataset && !readSubdatasets) return [];
  const all = selectorsOf(raster).map((selector, index) => {
    // The pages of a TIFF have only numbers.
    const name = selector.startsWith("GTIFF_DIR:") ? `${index + 1}` : subdatasetName(selector).replace(/^\/+/, "");
    return { name, open: () => Raster.open(selector, `${raster.name}:${name}`) };
  });
  if (!subdataset) return all;
  const named = all.find(({ name }) => name === subdataset);
  return [named ?? { name: subdataset, open: () => openSubdataset(raster, subdataset) }];
}

function gridsOf(raster: Raster, subdataset: Subdataset | undefined, choices: Choices): Grid[] {
  const { box, bboxCrs, retile, tileSize, megabytes } = choices;
  const { pixelBytes } = raster;
  return (box ? windowsInBox(raster, box, bboxCrs) : [raster.whole]).map((area) => {
    const [tile] = retile ? [{ width: tileSize, height: tileSize }] : windowsOfSize({ ...area, pixelBytes }, megabytes);
    return new Grid(subdataset, area, tile, pixelBytes);
  });
}
