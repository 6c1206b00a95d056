/** Drawing raster files as the tiles of one map. */

import { stage } from "../declarations.js";
import { t } from "../types.js";
import type { Bounds, TileRange } from "../web-mercator.js";

/** For each band that is drawn, the values that become 0 and 255. Null for a band with no valid pixel. */
export type Stretch = readonly (readonly [low: number, high: number] | null)[];

/** Gives the files' absolute paths, as one array. */
export const listScenes = stage<{ paths: readonly string[]; filterRegex: string; endings: readonly string[] }>()(
  "list_scenes",
  { json: t.string },
);

export interface SceneFacts {
  readonly path: string;
  readonly bounds: Bounds;
  /** A typical pixel's side, where that of the world's square is 1. */
  readonly pixel: number;
  readonly stretch: Stretch;
}

/** From numbers of paths to their `SceneFacts`. */
export const surveyScenes = stage<{ paths: readonly string[]; subdataset: string; rescale: string }>()(
  "survey_scenes",
  {
    json: t.string,
  },
);

export interface MapSplit {
  readonly z: number;
  readonly ranges: readonly TileRange[];
}

export interface DrawSettings {
  /** Which to take of each file, or empty. */
  readonly subdataset: string;
  readonly resampling: string;
  /** The first that is valid at a pixel is drawn there. */
  readonly scenes: readonly SceneFacts[];
  readonly splits: readonly MapSplit[];
  readonly format: "PNG" | "JPEG" | "WEBP";
}

/** From numbers of splits to those of their tiles that show anything. */
export const drawScenes = stage<DrawSettings>()("draw_scenes", { z: t.int, x: t.int, y: t.int, bytes: t.binary });
