import type { TilingSettings } from "../../../client/catalogue/stages.js";
import type { Gzipper } from "../../deflate/gzipper.js";
import { InputError } from "../../input-error.js";
import type { Packer } from "../../pmtiles/packer.js";
import { tileDigest } from "../../pmtiles/tile-digest.js";
import { tileAddress } from "../../pmtiles/tile-id.js";
import { budgetAt } from "./bands.js";
import { Bucket } from "./bucket.js";
import type { BundleReader } from "./bundle-reader.js";
import type { Losses } from "./losses.js";
import type { TileBuilder } from "./tile-builder.js";

interface Finished {
  readonly bytes: Uint8Array;
  readonly digest: Uint8Array;
  readonly dropped: number;
  readonly merged: number;
}

interface Fill {
  /** The tile after its last. */
  readonly end: number;
  readonly record: string;
}

/** The hard limits of a tile: before compression, and before its features share their values. */
const MAX_TILE_BYTES = 32 << 20;
const MAX_RECORD_BYTES = 128 << 20;
const REMEMBERED_BYTES = 4 << 20;

/** Finishes the tiles at one height in their blocks. It holds one tile at a time. */
export class Level {
  private zoom = 0;
  /** The first tile that is not finished, and whether anything but fills has come for it. */
  private tile = 0;
  private hasPieces = false;
  private readonly bucket = new Bucket();
  private fills: Fill[] = [];
  /** Tiles that hold only fills, by their budget and records. */
  private readonly remembered = new Map<string, Finished>();
  private rememberedBytes = 0;

  constructor(
    private readonly settings: TilingSettings,
    private readonly builder: TileBuilder,
    private readonly gzipper: Gzipper,
    private readonly losses: Losses,
    private readonly packer: Packer,
  ) {}

  /** Finishes all before a tile, which must not be an earlier one of the same block. */
  moveTo(zoom: number, tile: number): void {
    if (tile !== this.tile) this.finishBefore(tile);
    this.zoom = zoom;
  }

  endBlock(): void {
    this.finishBefore(Number.POSITIVE_INFINITY);
    this.packer.flush();
  }

  add(piece: BundleReader): void {
    this.openBucket().add(piece);
    if (this.bucket.records.length > MAX_RECORD_BYTES) throw this.tooLarge();
  }

  addDropped(count: number): void {
    this.openBucket().dropped += count;
  }

  /** The piece is that of `run` tiles. */
  addFill(piece: BundleReader, run: number): void {
    const { records } = this.bucket;
    this.fills.push({ end: this.tile + run, record: records.takeOut(records.add(piece)) });
  }

  private openBucket(): Bucket {
    if (!this.hasPieces) this.bucket.clear(budgetAt(this.zoom, this.settings));
    this.hasPieces = true;
    return this.bucket;
  }

  private finishBefore(limit: number): void {
    if (this.hasPieces) this.emit(this.build(), 1);
    this.hasPieces = false;
    while (this.fills.length > 0 && this.tile < limit) {
      const end = this.fills.reduce((least, fill) => Math.min(least, fill.end), limit);
      this.emit(this.fillsAlone(), end - this.tile);
    }
    this.tile = limit;
  }

  private fillsAlone(): Finished {
    const budget = budgetAt(this.zoom, this.settings);
    const key = `${budget}:${this.fills.map(({ record }) => record).join("")}`;
    let finished = this.remembered.get(key);
    if (!finished) {
      this.bucket.clear(budget);
      const built = this.build();
      finished = { ...built, bytes: Buffer.from(built.bytes) };
      if (this.rememberedBytes > REMEMBERED_BYTES) {
        this.remembered.clear();
        this.rememberedBytes = 0;
      }
      this.remembered.set(key, finished);
      this.rememberedBytes += 2 * key.length + 512;
    }
    return finished;
  }

  /** Its bytes hold until the next tile is built. */
  private build(): Finished {
    const { bucket } = this;
    for (const { record } of this.fills) bucket.admit(bucket.records.restore(record));
    const built = this.builder.build(bucket);
    if (built.bytes.length > MAX_TILE_BYTES) throw this.tooLarge();
    const bytes = this.gzipper.compress(built.bytes.written());
    return { bytes, digest: tileDigest(bytes), dropped: built.dropped, merged: built.merged };
  }

  private emit({ bytes, digest, dropped, merged }: Finished, run: number): void {
    this.packer.add(BigInt(this.tile), run, digest, bytes);
    if (dropped + merged > 0) {
      this.losses.add({
        zoom: this.zoom,
        thinnedTiles: dropped > 0 ? run : 0,
        droppedFeatures: dropped * run,
        mergedFeatures: merged * run,
      });
    }
    this.tile += run;
    if (this.fills.length > 0) this.fills = this.fills.filter((fill) => fill.end > this.tile);
  }

  private tooLarge(): InputError {
    const { z, x, y } = tileAddress(BigInt(this.tile));
    const wayOut =
      z === this.settings.maxZoom
        ? "Nothing is thinned at the maximum zoom, so choose a higher one"
        : "Allow thinning, or choose a higher minimum zoom";
    return new InputError(
      `Tile ${z}/${x}/${y} passes the hard limit of ${MAX_TILE_BYTES >> 20} MiB (${MAX_RECORD_BYTES >> 20} MiB before its features share values). ${wayOut}, or include fewer attributes.`,
    );
  }
}
