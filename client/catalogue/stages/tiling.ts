/** Making tiles, and one archive of them. */

import { stage } from "../declarations.js";
import { t } from "../types.js";
import type { FileSettings, Outcome, ScratchSettings } from "./output.js";

/** A row whose `tile` is this holds a note in JSON for the commit, not tiles. */
export const NOTE = -1;

/** Rows on their way to be finished. The task that has a row's block finishes all its tiles. */
const shuffled = { block: t.bigint, tile: t.bigint, data: t.binary };

/** Finished tiles, several to a row, from the tile id `tile` on, or where in the scratch such a row lies. */
const packed = { tile: t.bigint, data: t.binary };

export interface LayerSettings {
  readonly name: string;
  /** What errors call the data: its file where that is known. */
  readonly source: string;
  readonly attributes: readonly string[];
}

/** EPSG codes whose coordinates are taken as WGS 84 longitudes and latitudes. They differ from it by about 2 m at most. */
export const LONGITUDE_LATITUDE_CODES: readonly number[] = [
  4326, 4979, 4269, 4152, 4759, 6318, 4617, 4258, 4171, 4619, 4283, 7844, 4167, 4674, 4612, 6668, 4490, 4148,
];

/** Input: `geometry` and `crs`, which is empty for longitude and latitude, and NULL where nothing says. */
export interface SampleSettings {
  readonly source: string;
  readonly size: number;
}

/** The features with the lowest hashes, measured in widths of the world. */
export const sampleFeatures = stage<SampleSettings>()("sample_features", {
  hash: t.double,
  x: t.double,
  y: t.double,
  /** The typical length of its segments, or 0 for points. */
  detail: t.double,
  length: t.double,
  vertices: t.int,
});

export interface TilingSettings {
  readonly layers: readonly LayerSettings[];
  readonly minZoom: number;
  readonly maxZoom: number;
  readonly buffer: number;
  readonly simplify: number;
  /** Null where nothing may be dropped. */
  readonly maxTileBytes: number | null;
}

export interface CutSettings extends TilingSettings {
  readonly layer: number;
  /** For each column that orders the drawing, whether it descends. */
  readonly descending: readonly boolean[];
  readonly hasIds: boolean;
  readonly isShared: boolean;
}

/**
 * Input: `geometry`, `crs`, `id` if it `hasIds`, the ordering columns, the attributes, then `share` and `shares` if it
 * `isShared`. A large feature then comes `shares` times, and each copy cuts its share of the tiles.
 */
export const cutFeatures = stage<CutSettings>()("cut_features", shuffled);

export interface FinishSettings {
  /** Where a task may leave its tiles for the commit. Without it, they all go through Spark. */
  readonly parts?: ScratchSettings;
}

export const assembleTiles = stage<TilingSettings & FinishSettings>()("assemble_tiles", packed);

// Writing archives.

/** Input: `z`, `x`, `y` and `bytes`. */
export const addressTiles = stage<null>()("address_tiles", shuffled);

export const mergeTiles = stage<FinishSettings & { tileType?: number; tileCompression?: number }>()(
  "merge_tiles",
  packed,
);

export interface CommitSettings extends FileSettings {
  readonly metadata: string;
  readonly tileType?: number;
  readonly tileCompression?: number;
  /** The error to fail with when there are no tiles. Without it, the archive is written empty. */
  readonly emptyError?: string;
  /** With no tiles and no archive to replace, nothing is written and the answer is null. */
  readonly skipEmpty?: boolean;
}

/** What was left out of one zoom's tiles. A feature counts once for each tile. */
export interface ZoomLosses {
  readonly zoom: number;
  /** Tiles that were over the size limit. */
  readonly thinnedTiles: number;
  /** Features left out of those tiles. */
  readonly droppedFeatures: number;
  /** Features too small to draw whose area went to a neighbour's placeholder. */
  readonly mergedFeatures: number;
}

export interface CommitReport {
  readonly tiles: number;
  readonly distinctTiles: number;
  readonly bytes: number;
  readonly bounds: readonly [west: number, south: number, east: number, north: number];
  /** For each layer, the features that were tiled, and the rows whose geometry was NULL or empty. */
  readonly layers: readonly { readonly features: number; readonly withoutGeometry: number }[];
  readonly losses: readonly ZoomLosses[];
}

export interface CommitAnswer {
  readonly report: CommitReport;
  /** That of the archive in the scratch. */
  readonly name: string;
  /** Absent where the archive has yet to be published. */
  readonly outcome?: Outcome;
}

/** From all the packed tiles, in order, to the file. Gives one `CommitAnswer`. */
export const commitArchive = stage<CommitSettings>()("commit_archive", { json: t.string });
