/** Raster files to image tiles to one archive. */

import { addressTiles, mergeTiles } from "../../catalogue/stages.js";
import { areasOf, type Bounds } from "../../catalogue/web-mercator.js";
import { during } from "../../connect/action.js";
import { GbxError } from "../../errors.js";
import type { Compiler } from "../../plan/compiler.js";
import { runStage } from "../../plan/relations.js";
import { drawnTiles } from "../../sources/raster-map/draw.js";
import { mapSettings, type RasterMapOptions } from "../../sources/raster-map/options.js";
import { surveyed } from "../../sources/raster-map/survey.js";
import { stem } from "../../sources/stem.js";
import { checkOptionNames } from "../../suggest.js";
import { claimArchive, commit } from "../archive/commit.js";
import { checkTileOptions, type TileOptions } from "../archive/tile-options.js";
import { TILE_COLUMNS } from "../archive/tile-rows.js";
import { checkSaveMode } from "../output/save-mode.js";
import { boundsAround, centreOf, finestZoom, overviewZoom } from "./view.js";

/** By default the zooms run from the one that shows the whole in a tile to the one that shows every pixel. */
export type RasterTileOptions = Omit<RasterMapOptions, "bbox"> &
  Pick<TileOptions, "metadata" | "mode" | "storeOptions" | "onProgress" | "signal">;

const OPTIONS = [
  ...["minZoom", "maxZoom", "tileFormat", "resampling", "rescale", "subdataset", "filterRegex", "tilesPerPartition"],
  ...["metadata", "mode", "storeOptions", "onProgress", "signal"],
];

/** What `writeRasterTiles` wrote. */
export interface RasterTileSummary {
  readonly path: string;
  readonly bytes: number;
  readonly tiles: number;
  readonly minZoom: number;
  readonly maxZoom: number;
  /** `west` is above `east` where they cross 180°. */
  readonly bounds: Bounds;
  readonly rasters: number;
  /** For each band that was stretched, the values that became 0 and 255. */
  readonly stretch: readonly (readonly [low: number, high: number])[];
}

/** Gives undefined where the mode is `ignore` and the archive exists. */
export const writeRasterTiles: typeof makeArchive = (compiler, path, inputs, options) =>
  during(options, () => makeArchive(compiler, path, inputs, options));

async function makeArchive(
  compiler: Compiler,
  path: string,
  inputs: readonly string[],
  options: RasterTileOptions,
): Promise<RasterTileSummary | undefined> {
  checkOptionNames("writeRasterTiles", options, OPTIONS);
  if (inputs.length === 0 || inputs.includes("")) throw new GbxError("writeRasterTiles needs the paths of rasters.");
  checkTileOptions({ metadata: options.metadata });
  const settings = mapSettings(options);
  const mode = checkSaveMode(options.mode ?? "errorifexists");
  const target = await claimArchive(compiler, { path }, mode);
  if (target === undefined) return undefined;

  const all = await surveyed(compiler, inputs.map(compiler.paths.exact), settings);
  const scenes = all.filter(({ bounds }) => areasOf(bounds).length > 0);
  if (scenes.length === 0) throw new GbxError(`${inputs.join(", ")}: lies beyond 85.05°, where a web map ends.`);
  const bounds = boundsAround(scenes.map((scene) => scene.bounds));
  const maxZoom = options.maxZoom ?? Math.max(options.minZoom ?? 0, finestZoom(scenes));
  const minZoom = options.minZoom ?? Math.min(maxZoom, overviewZoom(bounds));

  const metadata = {
    name: stem(target),
    format: settings.format.toLowerCase().replace("jpeg", "jpg"),
    generator: "gbx-connect",
    minzoom: minZoom,
    maxzoom: maxZoom,
    bounds,
    // A header's bounds cannot cross 180°, so there they are the world's, and their middle is far from the map.
    center: bounds[0] > bounds[2] ? [...centreOf(bounds), minZoom] : undefined,
    ...options.metadata,
  };
  const addressed = runStage(addressTiles, null, drawnTiles(scenes, minZoom, maxZoom, settings), TILE_COLUMNS);
  const report = await commit(
    compiler,
    { rows: addressed, stage: mergeTiles, settings: {} },
    { target, mode },
    {
      metadata: JSON.stringify(metadata),
      emptyError: `${inputs.join(", ")}: no valid pixel shows at zooms ${minZoom} to ${maxZoom}, so there is no map to write.`,
    },
  );
  if (report === undefined) return undefined;
  const { bytes, tiles } = report;
  const longest = scenes.map(({ stretch }) => stretch).reduce((a, b) => (b.length > a.length ? b : a));
  const stretch = longest.filter((limits) => limits !== null);
  return { path: target, bytes, tiles, minZoom, maxZoom, bounds, rasters: scenes.length, stretch };
}
