import { writeFileSync } from "node:fs";
import { crc32, deflateSync } from "node:zlib";
import { PbfWriter } from "pbf";
import { type ArchiveDescription, ArchiveWriter } from "../../udf-runtime/pmtiles/archive-writer.js";
import { Compression } from "../../udf-runtime/pmtiles/compression.js";
import { MemorySink } from "../../udf-runtime/pmtiles/memory-sink.js";
import { tileDigest } from "../../udf-runtime/pmtiles/tile-digest.js";
import { tileId } from "../../udf-runtime/pmtiles/tile-id.js";
import { TileType } from "../../udf-runtime/pmtiles/tile-type.js";

const GEOMETRY_TYPES = { point: 1, line: 2, polygon: 3 };

/** A layer of one feature. */
export interface TinyLayer {
  name: string;
  type: keyof typeof GEOMETRY_TYPES;
  vertices: [x: number, y: number][];
  attributes?: Record<string, string>;
}

function commands({ type, vertices }: TinyLayer): number[] {
  const zigzag = (n: number) => (n << 1) ^ (n >> 31);
  const [first, ...rest] = vertices.map((vertex, i) => vertex.map((n, k) => zigzag(n - (vertices[i - 1]?.[k] ?? 0))));
  const lineTo = rest.length > 0 ? [(rest.length << 3) | 2, ...rest.flat()] : [];
  return [9, ...first, ...lineTo, ...(type === "polygon" ? [15] : [])];
}

function writeFeature(layer: TinyLayer, pbf: PbfWriter): void {
  const tags = Object.keys(layer.attributes ?? {}).flatMap((_, i) => [i, i]);
  pbf.writePackedVarint(2, tags);
  pbf.writeVarintField(3, GEOMETRY_TYPES[layer.type]);
  pbf.writePackedVarint(4, commands(layer));
}

function writeLayer(layer: TinyLayer, pbf: PbfWriter): void {
  pbf.writeVarintField(15, 2);
  pbf.writeStringField(1, layer.name);
  pbf.writeMessage(2, writeFeature, layer);
  for (const [key, value] of Object.entries(layer.attributes ?? {})) {
    pbf.writeStringField(3, key);
    pbf.writeMessage(4, (text: string) => pbf.writeStringField(1, text), value);
  }
  pbf.writeVarintField(5, 4096);
}

export function vectorTile(...layers: TinyLayer[]): Uint8Array {
  const pbf = new PbfWriter();
  for (const layer of layers) pbf.writeMessage(3, writeLayer, layer);
  return pbf.finish();
}

/** A PNG of one pixel. */
export function solidPng(rgb: number[]): Uint8Array {
  const uint32 = (n: number) => Buffer.from(n.toString(16).padStart(8, "0"), "hex");
  const chunk = (name: string, data: Buffer) => {
    const body = Buffer.concat([Buffer.from(name), data]);
    return Buffer.concat([uint32(data.length), body, uint32(crc32(body))]);
  };
  return Buffer.concat([
    Buffer.from("89504e470d0a1a0a", "hex"),
    chunk("IHDR", Buffer.from([0, 0, 0, 1, 0, 0, 0, 1, 8, 2, 0, 0, 0])),
    chunk("IDAT", deflateSync(Buffer.from([0, ...rgb]))),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}

/** Writes tiles keyed by `z/x/y`, which must come in the order of their ids. */
export function writeArchive(
  path: string,
  tiles: Record<string, Uint8Array>,
  description: Partial<ArchiveDescription> = {},
): string {
  const sink = new MemorySink();
  const writer = new ArchiveWriter(sink);
  for (const [address, bytes] of Object.entries(tiles)) {
    const [z, x, y] = address.split("/").map(Number);
    writer.add(tileId(z, x, y), 1, tileDigest(bytes), bytes);
  }
  writer.finish({ tileType: TileType.mvt, tileCompression: Compression.none, metadata: "{}", ...description });
  writeFileSync(path, sink.bytes);
  return path;
}
