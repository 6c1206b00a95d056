import { gunzipSync } from "node:zlib";
import { Gzipper } from "../deflate/gzipper.js";
import { InputError, within } from "../input-error.js";
import { LayerSurvey } from "../mvt/layer-survey.js";
import { TileMerger } from "../mvt/tile-merger.js";
import { Compression, isGzip } from "./compression.js";
import type { TileSink } from "./packer.js";
import { tileDigest } from "./tile-digest.js";
import { tileAddress, tileZoom } from "./tile-id.js";
import { detectTileType, TileType } from "./tile-type.js";

/** What the user says the tiles are, in the header's codes. */
export interface Declared {
  readonly tileType?: number;
  readonly tileCompression?: number;
}

/** The most that the payloads of one tile may take, uncompressed. */
const MAX_JOINED_BYTES = 256 << 20;

/**
 * Makes one tile of the payloads that share an address. A lone payload passes untouched. Vector tiles are merged, and of
 * images the one whose bytes sort first stays, so the result never depends on the order of the rows.
 */
export class TileJoiner {
  readonly survey = new LayerSurvey();
  private readonly merger = new TileMerger();
  private readonly gzipper = new Gzipper();
  private id = -1n;
  private payloads: Buffer[] = [];
  private heldBytes = 0;

  constructor(
    private readonly declared: Declared,
    private readonly send: TileSink,
  ) {}

  /** Ids must not descend. The payload is kept until its tile is sent. */
  add(id: bigint, payload: Uint8Array): void {
    if (id !== this.id) this.flush();
    this.id = id;
    this.payloads.push(
      Buffer.isBuffer(payload) ? payload : Buffer.from(payload.buffer, payload.byteOffset, payload.length),
    );
    this.heldBytes += payload.length;
    if (this.heldBytes > MAX_JOINED_BYTES) throw this.located(tooLarge());
  }

  flush(): void {
    if (this.payloads.length === 0) return;
    try {
      const bytes = this.join(this.payloads.sort(Buffer.compare));
      this.send(this.id, 1, tileDigest(bytes), bytes);
    } catch (error) {
      throw this.located(error);
    }
    this.payloads = [];
    this.heldBytes = 0;
  }

  private join(payloads: readonly Buffer[]): Buffer {
    const [first] = payloads;
    const isImage = (payload: Buffer): boolean => (this.declared.tileType ?? detectTileType(payload)) !== TileType.mvt;
    if (payloads.every(isImage)) return first;
    if (payloads.length === 1) {
      const plain = this.decompressed(first);
      if (plain) this.survey.addTile(plain, tileZoom(this.id));
      return first;
    }

    const merged = this.merger.merge(this.allDecompressed(payloads));
    if (merged.length === 0) return first;
    this.survey.addTile(merged, tileZoom(this.id));
    return payloads.some(isGzip) ? this.gzipper.compress(merged) : merged;
  }

  private *allDecompressed(payloads: readonly Buffer[]): Generator<Buffer> {
    let total = 0;
    for (const payload of payloads) {
      const plain = this.decompressed(payload);
      if (!plain) throw new InputError("it comes more than once, and one copy cannot be decompressed for merging.");
      total += plain.length;
      if (total > MAX_JOINED_BYTES) throw tooLarge();
      yield plain;
    }
  }

  private decompressed(payload: Buffer): Buffer | undefined {
    if (!isGzip(payload))
      return (this.declared.tileCompression ?? Compression.none) <= Compression.gzip ? payload : undefined;
    try {
      return gunzipSync(payload, { maxOutputLength: MAX_JOINED_BYTES });
    } catch {
      return undefined;
    }
  }

  private located(error: unknown): unknown {
    const { z, x, y } = tileAddress(this.id);
    return within(`tile ${z}/${x}/${y}`, error);
  }
}

const tooLarge = (): InputError =>
  new InputError(
    `its payloads pass ${MAX_JOINED_BYTES >> 20} MiB. Start at a higher zoom, or use write.vectorTiles, which thins tiles.`,
  );
