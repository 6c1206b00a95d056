/** What is in an archive, as libraries other than ours read it. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { VectorTile, type VectorTileFeature } from "@mapbox/vector-tile";
import { PbfReader } from "pbf";
import { bytesToHeader, type Entry, type Header, PMTiles, type Source, tileIdToZxy } from "pmtiles";

const COMPARED_TILES = 200;
/** Tilers differ in their buffers and their rounding, so a feature counts if it comes this far into a tile. */
const INSET = 8 / 4096;

const LINE = 2;
const STEPS = Array.from({ length: 129 }, (_, step) => step / 128);

type Address = readonly [z: number, x: number, y: number];

export function featuresOf(tile: ArrayBuffer | Uint8Array): VectorTileFeature[] {
  const layers = Object.values(new VectorTile(new PbfReader(tile)).layers);
  return layers.flatMap((layer) => Array.from({ length: layer.length }, (_, index) => layer.feature(index)));
}

export class Archive {
  readonly bytes: Buffer;
  readonly header: Header;
  private readonly reader: PMTiles;

  constructor(readonly path: string) {
    const bytes = readFileSync(path);
    const slice = (at: number, length: number): ArrayBuffer => new Uint8Array(bytes.subarray(at, at + length)).buffer;
    const source: Source = { getKey: () => path, getBytes: async (at, length) => ({ data: slice(at, length) }) };
    this.bytes = bytes;
    this.header = bytesToHeader(slice(0, 127));
    this.reader = new PMTiles(source);
  }

  get tileData(): Buffer {
    const { tileDataOffset: start, tileDataLength = 0 } = this.header;
    return this.bytes.subarray(start, start + tileDataLength);
  }

  /** Up to `most` of a zoom's tiles, evenly spaced. */
  async sample(zoom: number, most: number): Promise<Address[]> {
    const { rootDirectoryOffset, rootDirectoryLength } = this.header;
    const entries = await this.entries(rootDirectoryOffset, rootDirectoryLength);
    const ids = entries
      .map(({ tileId }) => tileId)
      .filter((id) => id >= (4 ** zoom - 1) / 3 && id < (4 ** (zoom + 1) - 1) / 3);
    return ids.filter((_, index) => index % Math.ceil(ids.length / most) === 0).map(tileIdToZxy);
  }

  async features([z, x, y]: Address): Promise<VectorTileFeature[]> {
    const tile = await this.reader.getZxy(z, x, y);
    return tile ? featuresOf(tile.data) : [];
  }

  private async entries(offset: number, length: number): Promise<Entry[]> {
    const { cache, source } = this.reader;
    const listed = await cache.getDirectory(source, offset, length, await this.reader.getHeader());
    const nested = listed.map((entry) =>
      entry.runLength > 0 ? [entry] : this.entries(this.header.leafDirectoryOffset + entry.offset, entry.length),
    );
    return (await Promise.all(nested)).flat();
  }
}

/** Fails unless a sample of the deepest tiles has the same features in both, known by an attribute. */
export async function checkSameFeatures(own: Archive, other: Archive): Promise<void> {
  let shared = 0;
  let either = 0;
  for (const archive of [own, other]) {
    for (const address of await archive.sample(own.header.maxZoom, COMPARED_TILES / 2)) {
      const [ours, theirs] = [namesIn(await own.features(address)), namesIn(await other.features(address))];
      shared += [...ours].filter((name) => theirs.has(name)).length;
      either += new Set([...ours, ...theirs]).size;
    }
  }
  assert.ok(shared >= 0.98 * either && either > 0, `${other.path} shares only ${shared} of ${either} features.`);
}

function namesIn(features: readonly VectorTileFeature[]): Set<string> {
  return new Set(
    features.filter(isInside).map(({ properties: { ref, NAME, name } }) => String(ref ?? NAME ?? name ?? "")),
  );
}

/** A line that passes a corner has bounds that reach into the tile, so it is judged by places along it. */
function isInside(feature: VectorTileFeature): boolean {
  const [low, high] = [INSET * feature.extent, (1 - INSET) * feature.extent];
  const meets = ([left, top, right, bottom]: number[]): boolean =>
    right > low && bottom > low && left < high && top < high;
  if (feature.type !== LINE) return meets(feature.bbox());
  return feature.loadGeometry().some((line) =>
    line.slice(1).some((to, index) =>
      STEPS.some((along) => {
        const { x, y } = line[index].add(to.sub(line[index]).mult(along));
        return meets([x, y, x, y]);
      }),
    ),
  );
}

/** The area of the polygons in some tiles, in tiles. */
export async function areaIn(archive: Archive, addresses: readonly Address[]): Promise<number> {
  let total = 0;
  for (const address of addresses) {
    for (const feature of await archive.features(address)) {
      for (const ring of feature.loadGeometry()) {
        for (let i = 1; i < ring.length; i++)
          total += (ring[i - 1].x * ring[i].y - ring[i].x * ring[i - 1].y) / (2 * feature.extent ** 2);
      }
    }
  }
  return total;
}
