import { InputError } from "../input-error.js";
import type { VectorLayer } from "../mvt/layer-survey.js";
import type { ArchiveSink } from "./archive-sink.js";
import { type ArchiveSummary, ArchiveWriter } from "./archive-writer.js";
import { Compression, isGzip } from "./compression.js";
import type { Coverage } from "./coverage.js";
import type { Bounds } from "./header.js";
import type { TileSink } from "./packer.js";
import { tileAddress } from "./tile-id.js";
import type { Declared } from "./tile-joiner.js";
import { detectTileType, TileType } from "./tile-type.js";

/** What was learned while the tiles were made. The user's metadata wins over it. */
export interface Derived {
  readonly vectorLayers: readonly VectorLayer[];
  readonly bounds?: Bounds;
}

/** An archive whose header and metadata follow from its tiles, wherever the user has not said otherwise. */
export class DescribedArchive {
  private readonly writer: ArchiveWriter;
  private tileType: number | undefined;
  private isGzipped: boolean | undefined;

  constructor(
    sink: ArchiveSink,
    private readonly declared: Declared,
  ) {
    this.writer = new ArchiveWriter(sink);
    this.tileType = declared.tileType;
  }

  get isEmpty(): boolean {
    return this.isGzipped === undefined;
  }

  readonly add: TileSink = (id, run, digest, bytes) => {
    this.tileType ??= detectTileType(bytes);
    this.isGzipped ??= isGzip(bytes);
    if (this.declared.tileCompression === undefined && isGzip(bytes) !== this.isGzipped) {
      const { z, x, y } = tileAddress(id);
      const state = this.isGzipped
        ? "is not gzipped, but the tiles before it are"
        : "is gzipped, but the tiles before it are not";
      throw new InputError(`tile ${z}/${x}/${y} ${state}. An archive has one compression for all its tiles.`);
    }
    this.writer.add(id, run, digest, bytes);
  };

  tileCoverage(): Coverage {
    return this.writer.tileCoverage();
  }

  finish(metadata: string, derived: Derived): ArchiveSummary {
    const given = parseMetadata(metadata);
    const tileType = this.tileType ?? TileType.mvt;
    const lacksLayers = tileType === TileType.mvt && given.vector_layers === undefined;
    return this.writer.finish({
      tileType,
      tileCompression: this.declared.tileCompression ?? (this.isGzipped ? Compression.gzip : Compression.none),
      metadata: lacksLayers ? withLayers(metadata, derived.vectorLayers) : metadata,
      minZoom: numbersOf(given, "minzoom", 1)?.[0],
      maxZoom: numbersOf(given, "maxzoom", 1)?.[0],
      bounds: (numbersOf(given, "bounds", 4) as Bounds | undefined) ?? derived.bounds,
      center: numbersOf(given, "center", 3) as [number, number, number] | undefined,
    });
  }
}

function parseMetadata(text: string): Record<string, unknown> {
  try {
    if (text.trim().startsWith("{")) return JSON.parse(text);
  } catch {}
  throw new InputError('the metadata must be a JSON object, such as {"name": "roads"}.');
}

/** Spliced in as text, so that the rest stays exactly as given. */
function withLayers(metadata: string, layers: readonly VectorLayer[]): string {
  const rest = metadata.trim().slice(1).trimStart();
  return `{"vector_layers":${JSON.stringify(layers)}${rest === "}" ? "" : ","}${rest}`;
}

/** As TileJSON has them, or as MBTiles does, in one string with commas. */
function numbersOf(metadata: Record<string, unknown>, name: string, count: number): number[] | undefined {
  if (metadata[name] === undefined || metadata[name] === null) return undefined;
  const words = String(metadata[name]).split(",");
  if (words.length === count && words.every((word) => /^\s*-?\d+(\.\d*)?(e[-+]?\d+)?\s*$/i.test(word)))
    return words.map(Number);
  throw new InputError(`"${name}" in the metadata must be ${count === 1 ? "a number" : `${count} numbers`}.`);
}
