import type { TilingSettings } from "../../../client/catalogue/stages.js";
import { ByteWriter } from "../../bytes/byte-writer.js";
import { BLOCK_TILES } from "../../pmtiles/blocks.js";
import type { PieceSink, Tile } from "../cut/pieces.js";
import { writeFill, writePlaceholder } from "../cut/placeholders.js";
import { DEFAULT_EXTENT, GeometryType } from "../schema.js";
import { Bucket } from "./bucket.js";
import { Records, Stem } from "./records.js";

/**
 * Takes a row for the shuffle. Its data is the count of the tile's records that were dropped, in four bytes, and then
 * records. They belong to the one tile if `run` is 0. Otherwise there is one, and it fills `run` tiles.
 */
export type RowSink = (tile: number, run: number, data: ByteWriter) => void;

const HELD_BYTES = 48 << 20;
const HELD_TILES = 100_000;
/** Spark batches rows by their count, so this bounds a batch. */
const ROW_BYTES = 16 << 10;
/** A piece's chance of surviving thinning grows with its area once it spans more tile units than this. */
const FAVOURED_SPAN = 32;

const FIRST_IDS = Array.from({ length: 27 }, (_, z) => (4 ** z - 1) / 3);

export const budgetAt = (zoom: number, { maxZoom, maxTileBytes }: TilingSettings): number =>
  zoom < maxZoom && maxTileBytes !== null ? maxTileBytes : Number.POSITIVE_INFINITY;

/** Gathers a task's pieces by tile, so that a row of the shuffle carries many. */
export class Collector implements PieceSink {
  /** The feature that is being cut. */
  readonly stem = new Stem();
  private readonly records = new Records(1 << 20);
  private readonly buckets = new Map<number, Bucket>();
  /** For each zoom, the tile last used and its bucket. Neighbours in a file are mostly neighbours on the map. */
  private readonly lastIndex = new Float64Array(FIRST_IDS.length).fill(-1);
  private readonly lastBucket: Bucket[] = [];
  private readonly fillCommands = new ByteWriter();
  private readonly placeholder = new ByteWriter();
  private readonly row = new Records(2 * ROW_BYTES);

  constructor(
    private readonly settings: TilingSettings,
    private readonly send: RowSink,
  ) {
    writeFill(DEFAULT_EXTENT, settings.buffer, this.fillCommands);
  }

  piece(tile: Tile, type: number, commands: ByteWriter, span: number): void {
    this.bucketOf(tile).admit(this.records.addPiece(this.stem, type, this.priority(span), commands));
  }

  speck(tile: Tile, type: number, x: number, y: number, area: number): void {
    const bucket = this.bucketOf(tile);
    if (Number.isFinite(bucket.budget)) {
      bucket.admit(this.records.addSpeck(this.stem, type, x, y, area));
    } else {
      this.placeholder.length = 0;
      writePlaceholder(type, x, y, area, DEFAULT_EXTENT, this.placeholder);
      this.piece(tile, type, this.placeholder, 0);
    }
  }

  /** The tiles under a tile are consecutive at each zoom. */
  fill(tile: Tile): void {
    const row = this.startRow(0);
    row.addPiece(this.stem, GeometryType.polygon, this.priority(DEFAULT_EXTENT), this.fillCommands);
    for (let z = Math.max(tile.z, this.settings.minZoom); z <= this.settings.maxZoom; z++) {
      const count = 4 ** (z - tile.z);
      const first = FIRST_IDS[z] + tile.index * count;
      for (let id = first; id < first + count; id += BLOCK_TILES) this.send(id, Math.min(count, BLOCK_TILES), row);
    }
  }

  flush(): void {
    for (const [tile, bucket] of this.buckets) {
      bucket.thin();
      let row = this.startRow(bucket.dropped);
      for (const record of bucket.all()) {
        if (row.length >= ROW_BYTES) {
          this.send(tile, 0, row);
          row = this.startRow(0);
        }
        row.copy(this.records.bytes, record);
      }
      this.send(tile, 0, row);
    }
    this.buckets.clear();
    this.lastIndex.fill(-1);
    this.records.length = 0;
  }

  private priority(span: number): number {
    return span > FAVOURED_SPAN ? (this.stem.hash * FAVOURED_SPAN * FAVOURED_SPAN) / (span * span) : this.stem.hash;
  }

  private startRow(dropped: number): Records {
    this.row.length = 0;
    this.row.uint32(dropped);
    return this.row;
  }

  private bucketOf({ z, index }: Tile): Bucket {
    if (this.records.length >= HELD_BYTES || this.buckets.size >= HELD_TILES) this.flush();
    if (this.lastIndex[z] === index) return this.lastBucket[z];
    const id = FIRST_IDS[z] + index;
    let bucket = this.buckets.get(id);
    if (!bucket) {
      bucket = new Bucket(this.records, budgetAt(z, this.settings));
      this.buckets.set(id, bucket);
    }
    this.lastIndex[z] = index;
    this.lastBucket[z] = bucket;
    return bucket;
  }
}
