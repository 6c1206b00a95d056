import type { TilingSettings } from "../../../client/catalogue/stages.js";
import { ByteWriter } from "../../bytes/byte-writer.js";
import { FIRST_NUMBERS } from "../../pmtiles/tile-id.js";
import type { PieceSink, Tile } from "../cut/piece-sink.js";
import { writeFill, writePlaceholder } from "../cut/placeholders.js";
import { DEFAULT_EXTENT, GeometryType } from "../schema.js";
import { BAND_ZOOMS, budgetAt, heightOf, thinnedBelow } from "./bands.js";
import {
  AREA_STEPS,
  growSpeck,
  HAS_PRIORITY,
  IS_FILL,
  IS_LAST,
  IS_SPECK,
  leastBytes,
  SPECK_LENGTH,
  Stem,
  speckCell,
  TYPE_SHIFT,
} from "./bundle.js";
import { Crowd } from "./crowd.js";
import { Outbox, type RowSink } from "./outbox.js";
import { SpeckCache } from "./speck-cache.js";

/** A piece's chance of surviving thinning grows with its area once it spans more tile units than this. */
const FAVOURED_SPAN = 32;
const MOST_CROWDS = 20_000;
const NONE = -1;

/** Bundles the pieces of a task's features, and leaves out those that could not survive thinning. */
export class Collector implements PieceSink {
  /** The feature that is being cut. */
  readonly stem = new Stem();
  private readonly outbox: Outbox;
  private readonly specks = new SpeckCache();
  /** By tile id. */
  private readonly crowds = new Map<number, Crowd>();
  /** The tiles under the last piece's are not watched below this zoom. */
  private watchedZoom = FIRST_NUMBERS.length;
  private readonly thinnedBelow: number;
  private readonly fillCommands = new ByteWriter();
  private readonly placeholder = new ByteWriter();
  /** The tile of the open bundle's last piece, and where that piece's flags are. */
  private readonly last: Tile = { z: 0, x: 0, y: 0, index: 0 };
  private lastFlags = NONE;

  constructor(
    private readonly settings: TilingSettings,
    send: RowSink,
  ) {
    this.outbox = new Outbox(send);
    this.thinnedBelow = thinnedBelow(settings);
    writeFill(DEFAULT_EXTENT, settings.buffer, this.fillCommands);
  }

  piece(tile: Tile, type: number, commands: ByteWriter, span: number): void {
    const priority = this.priorityAt(span);
    if (tile.z < this.thinnedBelow && !this.admits(tile, priority, commands.length)) return;
    this.startPiece(tile, type << TYPE_SHIFT, priority, commands.length).copy(commands.view, 0, commands.length);
  }

  speck(tile: Tile, type: number, x: number, y: number, area: number): void {
    if (tile.z >= this.thinnedBelow) {
      this.placeholder.length = 0;
      writePlaceholder(type, x, y, area, DEFAULT_EXTENT, this.placeholder);
      this.piece(tile, type, this.placeholder, 0);
      return;
    }
    const { priority } = this.stem;
    const id = FIRST_NUMBERS[tile.z] + tile.index;
    const cell = speckCell(type, x, y);
    const areaSteps = Math.floor(area * AREA_STEPS + 0.5);
    const better = this.specks.find(id, cell, priority);
    if (better > 0) {
      growSpeck(this.outbox.held.view, better, 1, areaSteps);
      return;
    }
    const out = this.startPiece(tile, IS_SPECK | (type << TYPE_SHIFT), priority, SPECK_LENGTH);
    this.specks.remember(id, cell, priority, out.length);
    out.uint32(x + y * 65536);
    out.float64(1);
    out.float64(areaSteps);
  }

  /** Each block under the tile gets a bundle, and the tiles under a tile are consecutive at each zoom. */
  fill({ z, index }: Tile): void {
    const { fillCommands, last } = this;
    const priority = this.priorityAt(DEFAULT_EXTENT);
    for (let leaves = this.settings.maxZoom; leaves >= Math.max(z, this.settings.minZoom); leaves -= BAND_ZOOMS) {
      const top = Math.max(z, leaves - BAND_ZOOMS + 1);
      const count = 4 ** (top - z);
      for (let step = 0; step < count; step++) {
        this.openBundle();
        last.z = top;
        last.index = index * count + step;
        const flags = IS_FILL | (GeometryType.polygon << TYPE_SHIFT);
        this.writePieceHead(flags, priority, fillCommands.length).copy(fillCommands.view, 0, fillCommands.length);
      }
    }
    this.endBundle();
  }

  /** To be called before the stem changes. */
  endBundle(): void {
    if (this.lastFlags === NONE) return;
    this.outbox.held.bytes[this.lastFlags] |= IS_LAST;
    this.outbox.close(this.firstLeaf(this.last.z, this.last.index));
    this.lastFlags = NONE;
  }

  finish(): void {
    this.reportCrowds();
    this.outbox.flush();
  }

  private priorityAt(span: number): number {
    const { priority } = this.stem;
    return span > FAVOURED_SPAN ? (priority * FAVOURED_SPAN * FAVOURED_SPAN) / (span * span) : priority;
  }

  /** Pieces come from the top down, so one below `watchedZoom` lies under a tile that is not busy. */
  private admits({ z, index }: Tile, priority: number, commandsLength: number): boolean {
    if (z > this.watchedZoom) return true;
    const crowd = this.crowdAt(z, index);
    this.watchedZoom = crowd.isBusy ? FIRST_NUMBERS.length : z;
    return crowd.admits(priority, leastBytes(commandsLength, this.stem.attributeCount));
  }

  private crowdAt(z: number, index: number): Crowd {
    const id = FIRST_NUMBERS[z] + index;
    let crowd = this.crowds.get(id);
    if (crowd === undefined) {
      if (this.crowds.size >= MOST_CROWDS) this.reportCrowds();
      crowd = new Crowd(z, index, budgetAt(z, this.settings));
      this.crowds.set(id, crowd);
    }
    return crowd;
  }

  private reportCrowds(): void {
    this.endBundle();
    const { outbox } = this;
    for (const { z, index, dropped } of this.crowds.values()) {
      if (dropped === 0) continue;
      outbox.open();
      outbox.held.varint(0);
      outbox.held.byte(heightOf(z, this.settings.maxZoom));
      outbox.held.varint(dropped);
      outbox.close(this.firstLeaf(z, index));
    }
    this.crowds.clear();
  }

  /** Gives where to write the piece's `length` bytes. */
  private startPiece(tile: Tile, flags: number, priority: number, length: number): ByteWriter {
    const { last } = this;
    const down = tile.z - last.z;
    const continues =
      this.lastFlags !== NONE &&
      down > 0 &&
      down <= heightOf(last.z, this.settings.maxZoom) &&
      tile.x >> down === last.x &&
      tile.y >> down === last.y;
    if (!continues) this.openBundle();
    last.z = tile.z;
    last.x = tile.x;
    last.y = tile.y;
    last.index = tile.index;
    return this.writePieceHead(flags, priority, length);
  }

  private openBundle(): void {
    const { outbox, stem } = this;
    this.endBundle();
    if (outbox.isFull) {
      outbox.flush();
      this.specks.clear();
    }
    outbox.open();
    outbox.held.varint(stem.bytes.length);
    outbox.held.varint(stem.keyLength);
    outbox.held.varint(stem.attributeCount);
    outbox.held.copy(stem.bytes.view, 0, stem.bytes.length);
  }

  private writePieceHead(flags: number, priority: number, length: number): ByteWriter {
    const out = this.outbox.held;
    const hasPriority = priority !== this.stem.priority;
    this.lastFlags = out.length;
    out.byte(flags | heightOf(this.last.z, this.settings.maxZoom) | (hasPriority ? HAS_PRIORITY : 0));
    if (hasPriority) out.float32(priority);
    out.varint(length);
    return out;
  }

  private firstLeaf(z: number, index: number): number {
    const height = heightOf(z, this.settings.maxZoom);
    return FIRST_NUMBERS[z + height] + index * (1 << (2 * height));
  }
}
