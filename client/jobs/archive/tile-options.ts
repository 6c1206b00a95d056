import type { ActionOptions } from "../../connect/action.js";
import { GbxError } from "../../errors.js";
import { checkRange, checkZooms } from "../../plan/ranges.js";
import { checkOptionNames } from "../../suggest.js";
import type { SaveMode } from "../output/save-mode.js";

/** How the tiles of an archive are made. */
export interface TileOptions extends ActionOptions {
  /** Default: 0. */
  readonly minZoom?: number;
  /** At most 24. Default: chosen from how fine and how dense the data is. */
  readonly maxZoom?: number;
  /** How far features reach past a tile's edge, in 4096ths of its width. Default: 80. */
  readonly buffer?: number;
  /** How far a simplified outline may stray, in 4096ths of a tile's width. 0 keeps every vertex. Default: 1. */
  readonly simplify?: number;
  /**
   * Below the maximum zoom, a tile larger than this before compression is thinned. `Infinity` keeps every feature at
   * every zoom. Default: 500,000.
   */
  readonly maxTileBytes?: number;
  /** Goes into the archive's metadata. What it gives of `vector_layers`, `bounds` and `center` replaces what is derived. */
  readonly metadata?: Readonly<Record<string, unknown>>;
  /** Default: `errorifexists`. */
  readonly mode?: SaveMode;
  /** For paths in an object store: its endpoint and credentials, such as `fs.s3a.access.key`. */
  readonly storeOptions?: Readonly<Record<string, string | boolean | undefined>>;
}

export const TILE_OPTIONS = [
  "minZoom",
  "maxZoom",
  "buffer",
  "simplify",
  "maxTileBytes",
  "metadata",
  "mode",
  "storeOptions",
  "onProgress",
  "signal",
];
export const LAYER_OPTIONS = ["layer", "geometry", "crs", "include", "id", "orderBy"];

export function checkTileOptions(options: TileOptions): void {
  checkOptionNames("vectorTiles", options, TILE_OPTIONS);
  const { buffer, simplify, maxTileBytes, metadata } = options;
  checkZooms(options);
  checkRange("buffer", buffer, 0, 2048);
  checkRange("simplify", simplify, 0, 256, false);
  if (maxTileBytes !== Number.POSITIVE_INFINITY) checkRange("maxTileBytes", maxTileBytes, 1000, 16_000_000);
  if (metadata !== undefined && (typeof metadata !== "object" || metadata === null || Array.isArray(metadata))) {
    throw new GbxError('metadata must be an object, such as { attribution: "Natural Earth" }.');
  }
}
