import { ByteWriter } from "../bytes/byte-writer.js";
import { Compression } from "./compression.js";

export const HEADER_LENGTH = 127;
/** Readers fetch this many bytes first, and expect the header and the whole root directory in them. */
export const FIRST_FETCH = 16_384;
/** The header holds degrees as whole multiples of one part in this. */
export const UNITS_PER_DEGREE = 1e7;

const VERSION = 3;
const CLUSTERED = 1;

export type Bounds = [west: number, south: number, east: number, north: number];
export type Center = [longitude: number, latitude: number, zoom: number];

/** All of an archive but its tile data and the places of its sections. */
export interface ArchiveIndex {
  /** These three are gzipped. */
  root: Uint8Array;
  metadata: Uint8Array;
  leaves: Uint8Array;
  tileDataLength: number;
  addressedTiles: number;
  entries: number;
  contents: number;
  tileCompression: number;
  tileType: number;
  minZoom: number;
  maxZoom: number;
  bounds: Bounds;
  center: Center;
}

/** The header and the root directory after it, for an archive whose leaves follow its metadata. */
export function encodeHeaderAndRoot(index: ArchiveIndex, metadataOffset: number, tileDataOffset: number): Uint8Array {
  const out = new ByteWriter(HEADER_LENGTH + index.root.length);
  const section = (offset: number, length: number) => {
    out.int64(BigInt(offset));
    out.int64(BigInt(length));
  };
  const degrees = (value: number) => out.uint32(Math.round(value * UNITS_PER_DEGREE) >>> 0);

  out.utf8("PMTiles");
  out.byte(VERSION);
  section(HEADER_LENGTH, index.root.length);
  section(metadataOffset, index.metadata.length);
  section(metadataOffset + index.metadata.length, index.leaves.length);
  section(tileDataOffset, index.tileDataLength);
  out.int64(BigInt(index.addressedTiles));
  out.int64(BigInt(index.entries));
  out.int64(BigInt(index.contents));
  out.byte(CLUSTERED);
  out.byte(Compression.gzip);
  out.byte(index.tileCompression);
  out.byte(index.tileType);
  out.byte(index.minZoom);
  out.byte(index.maxZoom);
  for (const side of index.bounds) degrees(side);
  const [longitude, latitude, zoom] = index.center;
  out.byte(zoom);
  degrees(longitude);
  degrees(latitude);
  out.append(index.root);
  return out.written();
}
