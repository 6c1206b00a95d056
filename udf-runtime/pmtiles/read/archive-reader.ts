import type { ArchiveLabel } from "../../../client/catalogue/stages.js";
import { InputError } from "../../input-error.js";
import { Compression } from "../compression.js";
import { HEADER_LENGTH } from "../header.js";
import { firstTileId, MAX_ZOOM } from "../tile-id.js";
import { decompress, MAX_SECTION_BYTES, unreadable } from "./decompress.js";
import { decodeDirectory, type IdRange } from "./directory.js";

export const ALL_IDS: IdRange = { from: 0n, to: firstTileId(MAX_ZOOM + 1) };

/** As in the reference readers. */
const MOST_LEAF_LEVELS = 3;
const MAX_TILE_BYTES = 256 << 20;
const WAY_OUT = "The archive is damaged: copy or download it again.";

export interface RandomAccess {
  /** What messages call it. */
  readonly name: string;
  readonly size: number;
  read(position: number, length: number): Promise<Buffer>;
}

/** Part of the file. */
export interface Span {
  readonly start: number;
  readonly length: number;
}

/** Told of `count` tiles from `id` on, which share the bytes at `span`. */
export type RunVisitor = (id: bigint, count: number, span: Span) => void | Promise<void>;

/** Reads a PMTiles v3 archive's directories, holding one for each level, and trusts nothing in them. */
export class ArchiveReader {
  private readonly root: Span;
  private readonly metadata: Span;
  private readonly leaves: Span;
  private readonly tiles: Span;

  private constructor(
    private readonly file: RandomAccess,
    private readonly header: Buffer,
  ) {
    const version = header[header.toString("latin1", 0, 7) === "PMTiles" ? 7 : 2];
    if (header.toString("latin1", 0, 8) !== "PMTiles\x03") {
      const isOther = header.toString("latin1", 0, 2) === "PM" && version < 16;
      throw new InputError(
        isOther
          ? `${file.name}: is a PMTiles archive of version ${version}. Convert it to version 3.`
          : `${file.name}: is not a PMTiles archive. Check the path and the format.`,
      );
    }
    if (header.length < HEADER_LENGTH) throw this.cutShort("header");
    this.root = this.section(8, "root directory");
    this.metadata = this.section(24, "metadata");
    this.leaves = this.section(40, "leaf directories");
    this.tiles = this.section(56, "tile data");
    if (header[97] > Compression.zstd) throw this.damaged("the header", 97, "names an unknown compression");
  }

  static async open(file: RandomAccess): Promise<ArchiveReader> {
    return new ArchiveReader(file, await file.read(0, Math.min(HEADER_LENGTH, file.size)));
  }

  async label(): Promise<ArchiveLabel> {
    const text = await this.decoded("the metadata", this.metadata, (plain) => Buffer.from(plain).toString());
    return {
      metadata: text,
      tileCompression: this.header[98],
      tileType: this.header[99],
      header: this.header.toString("base64"),
    };
  }

  /** Visits the tiles within `wanted`, in order. */
  visit(wanted: IdRange, visitor: RunVisitor): Promise<void> {
    return this.walk(this.root, ALL_IDS, 0, wanted, visitor);
  }

  /** Visits every tile, and checks that there are as many as the header says. */
  async visitAll(visitor: (id: bigint, count: number) => void): Promise<void> {
    let found = 0n;
    await this.visit(ALL_IDS, (id, count) => {
      found += BigInt(count);
      visitor(id, count);
    });
    const stated = this.header.readBigUInt64LE(72);
    if (stated !== 0n && stated !== found) {
      throw this.damaged("the header", 72, `counts ${stated} tiles, but the directories have ${found}`);
    }
  }

  /** A leaf must hold tiles, and only those between its entry's id and the next, so none can be walked twice. */
  private async walk(span: Span, range: IdRange, level: number, wanted: IdRange, visitor: RunVisitor): Promise<void> {
    const refuse = (cause: string): InputError => this.damaged("the directory", span.start, cause);
    if (level > MOST_LEAF_LEVELS) throw refuse(`lies under more than ${MOST_LEAF_LEVELS} others`);
    const directory = await this.decoded("the directory", span, (plain) => decodeDirectory(plain, range));
    const { ids, runs, lengths, offsets } = directory;
    if (level > 0 && ids.length === 0) throw refuse("is empty");

    for (let i = 0; i < ids.length && ids[i] < wanted.to; i++) {
      const isLeaf = runs[i] === 0;
      const end = isLeaf ? (ids[i + 1] ?? range.to) : ids[i] + BigInt(runs[i]);
      if (end <= wanted.from) continue;
      const section = isLeaf ? this.leaves : this.tiles;
      if (offsets[i] + lengths[i] > section.length) {
        throw refuse(`points outside the ${isLeaf ? "leaf directories" : "tile data"}`);
      }
      if (lengths[i] > MAX_TILE_BYTES) throw refuse(`has an entry of over ${MAX_TILE_BYTES >> 20} MiB`);
      const content = { start: section.start + offsets[i], length: lengths[i] };
      const first = clamp(ids[i], wanted);
      const pending = isLeaf
        ? this.walk(content, { from: ids[i], to: end }, level + 1, wanted, visitor)
        : visitor(first, Number(clamp(end, wanted) - first), content);
      if (pending) await pending;
    }
  }

  private async decoded<Result>(what: string, span: Span, decode: (plain: Uint8Array) => Result): Promise<Result> {
    if (span.length > MAX_SECTION_BYTES) throw this.damaged(what, span.start, unreadable().message);
    const stored = await this.file.read(span.start, span.length);
    try {
      return decode(await decompress(stored, this.header[97]));
    } catch (error) {
      throw error instanceof InputError ? this.damaged(what, span.start, error.message) : error;
    }
  }

  private section(field: number, name: string): Span {
    const [start, length] = [field, field + 8].map((at) => Number(this.header.readBigUInt64LE(at)));
    if (length === 0) return { start: 0, length };
    if (start + length > this.file.size) throw this.cutShort(name);
    return { start, length };
  }

  private cutShort(section: string): InputError {
    const { name, size } = this.file;
    return new InputError(`${name}: the file ends at byte ${size}, before the end of its ${section}. ${WAY_OUT}`);
  }

  private damaged(what: string, position: number, cause: string): InputError {
    return new InputError(`${this.file.name}: ${what} at byte ${position} ${cause}. ${WAY_OUT}`);
  }
}

function clamp(id: bigint, { from, to }: IdRange): bigint {
  if (id < from) return from;
  return id > to ? to : id;
}
