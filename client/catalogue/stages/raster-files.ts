/** Reading and writing raster files. */

import { stage } from "../declarations.js";
import { t } from "../types.js";
import type { ScratchSettings } from "./output.js";

export interface RasterReadOptions {
  readonly sizeInMB: string;
  readonly retile: boolean;
  readonly tileSize: number;
  readonly bbox?: string;
  readonly bboxCrs?: string;
  readonly readSubdatasets: boolean;
  readonly subdataset?: string;
  readonly filterRegex: string;
  readonly driver?: string;
  readonly ignoreCorruptFiles: boolean;
  readonly rasterAsGrid: boolean;
}

export interface ListedRaster {
  readonly path: string;
  /** Tells whether the file has changed since. */
  readonly stamp: string;
  /** About how much reading it takes in. */
  readonly bytes: number;
  /** How many rows it gives. Absent until a survey has opened it, where that takes one. */
  readonly tiles?: number;
  /** Why it is skipped. */
  readonly damage?: string;
}

interface RasterFiles {
  readonly options: RasterReadOptions;
  readonly files: readonly ListedRaster[];
}

/** Gives one list of `ListedRaster`. */
export const listRasterFiles = stage<{ paths: readonly string[]; options: RasterReadOptions }>()("list_raster_files", {
  json: t.string,
});

/** From numbers of files to a `ListedRaster` for each, with its `tiles`. */
export const surveyRasterFiles = stage<RasterFiles>()("survey_raster_files", { json: t.string });

/** From rising numbers of tiles, counted through all the files, to rows. Without `payloads`, `tile` is NULL. */
export const readRasterFiles = stage<RasterFiles & { payloads: boolean }>()("read_raster_files", {
  source: t.string,
  tile: t.tile,
});

/** A tile's files in the scratch. Each is `<folder>/tile<ending>`. */
export interface WrittenRaster {
  readonly name: string | null;
  readonly folder: string;
  /** Such as `.png`. */
  readonly ending: string;
  /** Those of its side files, such as `.png.aux.xml`. */
  readonly sideEndings: readonly string[];
}

export interface RasterWriteSettings extends ScratchSettings {
  /** These two follow each tile unless given. */
  readonly driver?: string;
  readonly ending?: string;
}

/** From `name` and `tile` to a `WrittenRaster` for each row, or null where the tile is NULL. */
export const writeRasterFiles = stage<RasterWriteSettings>()("write_raster_files", { json: t.string });
