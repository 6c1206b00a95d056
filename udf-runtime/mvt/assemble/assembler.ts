import type { TilingSettings } from "../../../client/catalogue/stages.js";
import { InputError } from "../../input-error.js";
import { tileDigest } from "../../pmtiles/archive-writer.js";
import { gzipTile } from "../../pmtiles/gzip.js";
import type { TileSink } from "../../pmtiles/packed.js";
import { tileAddress, tileZoom } from "../../pmtiles/tile-id.js";
import { Bucket } from "./bucket.js";
import { budgetAt } from "./collector.js";
import { Losses } from "./losses.js";
import { Records } from "./records.js";
import { TileBuilder } from "./tile-builder.js";

interface Finished {
  readonly bytes: Uint8Array;
  readonly digest: Uint8Array;
  readonly dropped: number;
  readonly merged: number;
}

interface Fill {
  /** The tile after its last. */
  readonly end: number;
  readonly record: Buffer;
}

/** The hard limits of a tile: before compression, and before its features share their values. */
const MAX_TILE_BYTES = 32 << 20;
const MAX_RECORD_BYTES = 128 << 20;
const REMEMBERED_BYTES = 16 << 20;
const DROPPED_COUNT_BYTES = 4;

/** Makes finished tiles of the collectors' rows, which come in the order of their tile ids. It holds one tile at a time. */
export class Assembler {
  readonly losses = new Losses();
  private readonly records = new Records(1 << 20);
  private readonly builder: TileBuilder;
  /** The first tile that is not finished, and its records so far. */
  private tile = 0;
  private bucket: Bucket | undefined;
  private fills: Fill[] = [];
  /** Tiles that hold only fills, by their records. */
  private readonly remembered = new Map<string, Finished>();
  private rememberedBytes = 0;

  constructor(
    private readonly settings: TilingSettings,
    private readonly send: TileSink,
  ) {
    this.builder = new TileBuilder(settings.layers, this.records);
  }

  add(tile: number, run: number, data: Uint8Array): void {
    if (tile > this.tile) this.finishBefore(tile);
    if (run > 0) {
      this.fills.push({ end: tile + run, record: Buffer.from(data.subarray(DROPPED_COUNT_BYTES)) });
      return;
    }
    this.bucket ??= this.newBucket();
    this.bucket.dropped += data[0] + data[1] * 2 ** 8 + data[2] * 2 ** 16 + data[3] * 2 ** 24;
    for (let at = DROPPED_COUNT_BYTES; at < data.length; ) {
      const record = this.records.copy(data, at);
      at += this.records.length - record;
      this.bucket.admit(record);
    }
    if (this.records.length > MAX_RECORD_BYTES) throw this.tooLarge();
  }

  finish(): void {
    this.finishBefore(Number.POSITIVE_INFINITY);
  }

  private finishBefore(limit: number): void {
    if (this.bucket) this.emit(this.build(this.bucket), 1);
    this.bucket = undefined;
    while (this.fills.length > 0 && this.tile < limit) {
      const end = this.fills.reduce((least, fill) => Math.min(least, fill.end), limit);
      this.emit(this.fillsAlone(), end - this.tile);
    }
    this.tile = limit;
  }

  private fillsAlone(): Finished {
    const bucket = this.newBucket();
    const key = `${bucket.budget}:${this.fills.map((fill) => fill.record.toString("latin1")).join("")}`;
    let finished = this.remembered.get(key);
    if (!finished) {
      finished = this.build(bucket);
      if (this.rememberedBytes > REMEMBERED_BYTES) {
        this.remembered.clear();
        this.rememberedBytes = 0;
      }
      this.remembered.set(key, finished);
      this.rememberedBytes += 2 * key.length + 512;
    }
    return finished;
  }

  private newBucket(): Bucket {
    this.records.length = 0;
    return new Bucket(this.records, budgetAt(tileZoom(BigInt(this.tile)), this.settings));
  }

  private build(bucket: Bucket): Finished {
    for (const fill of this.fills) bucket.admit(this.records.copy(fill.record, 0));
    const built = this.builder.build(bucket);
    if (built.bytes.length > MAX_TILE_BYTES) throw this.tooLarge();
    const bytes = gzipTile(built.bytes);
    return { bytes, digest: tileDigest(bytes), dropped: built.dropped, merged: built.merged };
  }

  private emit({ bytes, digest, dropped, merged }: Finished, run: number): void {
    const id = BigInt(this.tile);
    this.send(id, run, digest, bytes);
    if (dropped + merged > 0) {
      this.losses.add({
        zoom: tileZoom(id),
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
