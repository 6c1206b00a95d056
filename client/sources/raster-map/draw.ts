/** Shares a map's tiles among tasks, as squares of neighbours. */

import { drawScenes, type MapSplit, type SceneFacts } from "../../catalogue/stages.js";
import {
  areasOf,
  BLOCK_PIXELS,
  overlap,
  squaresOver,
  TILE_PIXELS,
  type TileRange,
  tileCount,
  tilesOver,
} from "../../catalogue/web-mercator.js";
import { GbxError } from "../../errors.js";
import { numbersBelow, type Relation, runStage } from "../../plan/relations.js";
import type { MapSettings } from "./options.js";

/** A square is whole blocks, so that the pixels do not depend on how the tiles are shared. */
const LEAST_SIDE = BLOCK_PIXELS / TILE_PIXELS;
const MOST_SQUARES = 2500;
const MOST_TILES = 100_000_000;

/** Rows of `z`, `x`, `y` and `bytes`. */
export function drawnTiles(
  scenes: readonly SceneFacts[],
  minZoom: number,
  maxZoom: number,
  settings: MapSettings,
): Relation {
  const { within = [-180, -90, 180, 90], tilesPerPartition, format, resampling, subdataset } = settings;
  const wanted = (z: number): TileRange[] => areasOf(within).map((area) => tilesOver(area, z));
  const areas = scenes.flatMap(({ bounds }) => areasOf(bounds));
  const covered = (z: number): TileRange[] => areas.flatMap((area) => cutTo(wanted(z), tilesOver(area, z)));

  const count = covered(maxZoom).reduce((sum, range) => sum + tileCount(range), 0);
  if (count > MOST_TILES) {
    throw new GbxError(
      `Zoom ${maxZoom} of these rasters has ${count.toLocaleString("en")} tiles, and the limit is ` +
        `${MOST_TILES.toLocaleString("en")}. Lower the maximum zoom.`,
    );
  }
  let widest = LEAST_SIDE;
  while (4 * widest ** 2 <= tilesPerPartition || count / widest ** 2 > MOST_SQUARES) widest *= 2;

  const splits: MapSplit[] = [];
  for (let z = minZoom; z <= maxZoom; z++) {
    // A tile of a lower zoom reads more of the rasters.
    const side = Math.max(LEAST_SIDE, widest / 2 ** (maxZoom - z));
    for (const [x, y] of squaresOver(covered(z), side))
      splits.push({ z, ranges: cutTo(wanted(z), [x, y, x + side - 1, y + side - 1]) });
  }
  const numbers = numbersBelow(splits.length, splits.length);
  return runStage(drawScenes, { scenes, splits, format, resampling, subdataset }, numbers, ["id"]);
}

const cutTo = (ranges: readonly TileRange[], limit: TileRange): TileRange[] =>
  ranges.map((range) => overlap(range, limit)).filter((range) => range !== undefined);
