/** A raster as one value of a row. */

import { copyFileSync, statSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { mountedPath } from "../../client/catalogue/mounts.js";
import { Dictionary, describe, Struct, type Value } from "../columns/value.js";
import { requireGdal } from "../gdal/builds.js";
import { InputError } from "../input-error.js";
import { localPath } from "../stores/location.js";
import { storeView } from "../stores/store-view.js";
import { isInStore, StoreError } from "../stores/stores.js";
import { downloadFile } from "../stores/transfer.js";
import { asGeoTiff, extensionFor } from "./encode.js";
import { Raster } from "./raster.js";

export interface TileValue<Content = Uint8Array> {
  readonly cellid: bigint | null;
  readonly raster: Content;
  readonly metadata: ReadonlyMap<string, string>;
}

/** These describe the bytes, so a tile made from another does not inherit them. */
const OF_THE_BYTES = ["driver", "format", "extension", "size"];

export function tileMetadata(
  driver: string,
  extension: string,
  size: number,
  others: Iterable<readonly [string, string]> = [],
): Map<string, string> {
  const kept = [...others].filter(([key]) => !OF_THE_BYTES.includes(key));
  return new Map([["driver", driver], ["extension", extension], ["size", String(size)], ...kept]);
}

/** An argument of a kernel. It is opened on first need, and the host closes it after the call. */
export class Tile implements Disposable {
  private opened: Raster | undefined;

  constructor(
    /** A file's bytes, or its path. */
    readonly content: Uint8Array | string,
    readonly cellid: bigint | null = null,
    readonly metadata: ReadonlyMap<string, string> = new Map(),
  ) {}

  /** From the struct, or from its `raster` alone if that is BINARY. Null where that is NULL. */
  static from(value: Value): Tile | null {
    if (value instanceof Uint8Array) return new Tile(value);
    const content = value instanceof Struct ? value.get("raster") : undefined;
    if (content === null) return null;
    if (!(value instanceof Struct && (content instanceof Uint8Array || typeof content === "string"))) {
      throw new InputError(`expected a tile, a STRUCT of cellid, raster and metadata, not ${describe(value)}.`);
    }
    const [cellid, metadata] = [value.get("cellid"), value.get("metadata")];
    const entries = metadata instanceof Dictionary ? metadata.entries : [];
    const texts = entries.filter((entry): entry is [string, string] => entry.every((part) => typeof part === "string"));
    return new Tile(content, typeof cellid === "bigint" ? cellid : null, new Map(texts));
  }

  get raster(): Raster {
    const { content, metadata } = this;
    this.opened ??=
      typeof content === "string"
        ? Raster.openFile(this.file(content).path, content)
        : Raster.fromBytes(content, metadata.get("extension") ?? "", metadata.get("sourcePath") ?? "the tile");
    return this.opened;
  }

  /** Only the want of GDAL is an error, or a store that cannot say whether it has the file. */
  opens(): boolean {
    requireGdal("opening a raster", "raster");
    try {
      return this.raster !== undefined;
    } catch (error) {
      if (error instanceof StoreError ? error.failure === "missing" : error instanceof InputError) return false;
      throw error;
    }
  }

  /** Its file as it is. */
  copyTo(path: string): void {
    const { content } = this;
    if (typeof content !== "string") writeFileSync(path, content);
    else if (isInStore(content)) downloadFile(content, path);
    else copyFileSync(this.file(content).path, path);
  }

  /** Of the file, not of its pixels. */
  get byteLength(): number {
    return typeof this.content === "string" ? this.file(this.content).size : this.content.length;
  }

  /** A raster made from this one, as a tile with its cell and its metadata. This closes that raster. */
  derive(made: Raster, cellid = this.cellid, more: Iterable<readonly [string, string]> = []): TileValue {
    using raster = made;
    const bytes = asGeoTiff(raster);
    return {
      cellid,
      raster: bytes,
      metadata: tileMetadata("GTiff", ".tif", bytes.length, [...this.metadata, ...more]),
    };
  }

  [Symbol.dispose](): void {
    this.opened?.[Symbol.dispose]();
    this.opened = undefined;
  }

  /** Only the absolute path of something that exists reaches GDAL, which takes other names for services. */
  private file(given: string): { path: string; size: number } {
    if (isInStore(given)) {
      const entry = storeView().entry(given);
      if (!entry) throw new StoreError(given, "missing");
      return { path: given, size: entry.size };
    }
    const path = resolve(localPath(mountedPath(given)));
    try {
      return { path, size: statSync(path).size };
    } catch {
      throw new InputError(`${mountedPath(given)}: no such file. The path must exist where Spark runs.`);
    }
  }
}

/** Opens the header, to check it. A `driver` only labels the tile. */
export function tileOf<Content extends Uint8Array | string>(
  content: Content,
  driver: string | null,
): TileValue<Content> {
  using tile = new Tile(content);
  const found = tile.raster.driver;
  const size = typeof content === "string" ? -1 : content.length;
  const source = typeof content === "string" ? [["sourcePath", content] as const] : [];
  return { cellid: null, raster: content, metadata: tileMetadata(driver ?? found, extensionFor(found), size, source) };
}
