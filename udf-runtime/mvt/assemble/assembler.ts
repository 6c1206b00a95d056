import type { TilingSettings } from "../../../client/catalogue/stages.js";
import { Gzipper } from "../../deflate/gzipper.js";
import { BLOCK_TILES, slotOf } from "../../pmtiles/blocks.js";
import { type PackedSink, Packer } from "../../pmtiles/packer.js";
import { FIRST_NUMBERS } from "../../pmtiles/tile-id.js";
import { BAND_ZOOMS } from "./bands.js";
import { HEIGHT_MASK, IS_FILL } from "./bundle.js";
import { BundleReader } from "./bundle-reader.js";
import { Level } from "./level.js";
import { Losses } from "./losses.js";
import { TileBuilder } from "./tile-builder.js";

/** Makes finished tiles of the collectors' rows, which come in the order of their first leaves. */
export class Assembler {
  readonly losses = new Losses();
  /** By height. */
  private readonly levels: readonly Level[];
  /** The id of the block's slot 0, and the zoom of its leaves. */
  private block = Number.NaN;
  private zoom = 0;
  private lastLeaf = 0;
  /** Rows that have bundles for later slots of the block. */
  private waiting: BundleReader[] = [];

  constructor(
    private readonly settings: TilingSettings,
    send: PackedSink,
  ) {
    const [builder, gzipper] = [new TileBuilder(settings.layers), new Gzipper()];
    this.levels = Array.from(
      { length: BAND_ZOOMS },
      () => new Level(settings, builder, gzipper, this.losses, new Packer(send)),
    );
  }

  add(leaf: number, data: Uint8Array): void {
    const slot = slotOf(leaf);
    if (leaf - slot !== this.block) {
      this.finish();
      this.block = leaf - slot;
      this.zoom = FIRST_NUMBERS.findLastIndex((first) => first <= leaf);
    } else if (leaf !== this.lastLeaf) {
      this.readBefore(slot);
    }
    this.lastLeaf = leaf;
    const row = new BundleReader(data);
    this.moveTo(slot);
    this.read(row, slot);
    if (row.slot < BLOCK_TILES) this.waiting.push(row.rest());
  }

  finish(): void {
    this.readBefore(BLOCK_TILES);
    for (const level of this.levels) level.endBlock();
  }

  private readBefore(limit: number): void {
    let slot = this.waiting.reduce((least, row) => Math.min(least, row.slot), limit);
    if (slot === limit) return;
    while (slot < limit) {
      this.moveTo(slot);
      let next = limit;
      for (const row of this.waiting) {
        this.read(row, slot);
        next = Math.min(next, row.slot);
      }
      slot = next;
    }
    this.waiting = this.waiting.filter((row) => row.slot < BLOCK_TILES);
  }

  private moveTo(slot: number): void {
    const index = this.block + slot - FIRST_NUMBERS[this.zoom];
    for (let height = 0; height < BAND_ZOOMS && height <= this.zoom; height++) {
      const zoom = this.zoom - height;
      this.levels[height].moveTo(zoom, FIRST_NUMBERS[zoom] + Math.floor(index / (1 << (2 * height))));
    }
  }

  private read(row: BundleReader, slot: number): void {
    while (row.slot === slot) {
      if (!row.openBundle()) {
        this.levels[row.varint()].addDropped(row.varint());
        continue;
      }
      while (row.nextPiece()) {
        if (row.flags & IS_FILL) this.fill(row);
        else this.levels[row.flags & HEIGHT_MASK].add(row);
      }
    }
  }

  private fill(piece: BundleReader): void {
    const top = piece.flags & HEIGHT_MASK;
    for (let height = Math.min(top, this.zoom - this.settings.minZoom); height >= 0; height--) {
      this.levels[height].addFill(piece, 1 << (2 * (top - height)));
    }
  }
}
