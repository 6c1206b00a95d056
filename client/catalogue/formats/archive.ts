/** PMTiles, as one archive or in shards. */

import type { Format, Options } from "../declarations.js";

/** Reading rasters as a pyramid of tiles. */
export const rasterMapOptions = {
  minZoom: { kind: "int", doc: "For rasters, the lowest zoom. By default it is 0." },
  maxZoom: {
    kind: "int",
    doc:
      "For rasters, the highest zoom, by default the lowest. It is at most 24, with up to 100,000,000 tiles in " +
      "a zoom.",
  },
  bbox: {
    kind: "string",
    doc: "For rasters, `west,south,east,north` in degrees, which may cross 180°. The tiles that meet it come whole.",
  },
  tileFormat: {
    kind: "string",
    doc: "For rasters, `png` by default, or `jpeg` or `webp`, which are lossy, at quality 85.",
  },
  resampling: {
    kind: "string",
    doc: "For rasters, one of the methods of `gbx_rst_tilexyz`. By default it is `bilinear`.",
  },
  rescale: {
    kind: "string",
    doc:
      "For rasters, the values that become 0 and 255: `auto` by default, `none` or `min,max`. `auto` reads every " +
      "file that is not Byte once more, each in one task.",
  },
  subdataset: { kind: "string", doc: "For rasters, the variable to draw, of files that have several." },
  filterRegex: {
    kind: "string",
    doc:
      "For rasters, keeps the files whose absolute path it matches from the start. By default a folder gives " +
      "its GeoTIFFs.",
  },
  pixelSelection: {
    kind: "string",
    doc: "For rasters, only `first`: where they overlap, the first valid one is drawn.",
  },
} as const satisfies Options;

const read = {
  source: {
    kind: "string",
    doc: "`archive` or `raster`. By default the files' names tell. The options for rasters are refused for an archive.",
  },
  tilesPerPartition: {
    kind: "int",
    min: 1,
    doc:
      "How many tiles one task gives. For an archive it is 2048, and is doubled until there are at most 10,000 " +
      "partitions. For rasters it is 64, as a square of at least 4 by 4 that grows for a huge map.",
  },
  ...rasterMapOptions,
} as const satisfies Options;

const header = {
  tileType: {
    kind: "int",
    choices: { mvt: 1, png: 2, jpeg: 3, jpg: 3, webp: 4, avif: 5 },
    doc: "What the header says the tiles are. It is detected unless given.",
  },
  tileCompression: {
    kind: "int",
    choices: { none: 1, gzip: 2, brotli: 3, zstd: 4 },
    doc: "How the header says the tiles are compressed. Gzip is detected. Tiles are stored as they come.",
  },
} as const satisfies Options;

export const pmtiles = {
  doc:
    "PMTiles, as the columns `z`, `x`, `y` and `bytes`. It reads archives, or draws rasters as image tiles of 256 " +
    "pixels. It writes one archive.",
  names: ["pmtiles"],
  read,
  write: {
    metadataJson: {
      kind: "string",
      default: "{}",
      doc:
        "The archive's metadata, a JSON object. `vector_layers`, `bounds`, `center`, `minzoom` and `maxzoom` are " +
        "derived unless it has them.",
    },
    ...header,
    fileName: { kind: "string", doc: "The archive's name, with the save path as its folder." },
  },
} as const satisfies Format;

export const pmtilesShards = {
  doc: "It reads as `pmtiles` does, and writes many archives in parallel, as shards with a catalogue.",
  names: ["pmtiles_gbx"],
  read,
  write: {
    shardZoom: {
      kind: "int",
      default: 6,
      doc:
        "Tiles are grouped by their ancestor at this zoom. 0 writes one archive instead, or for no rows nothing, " +
        "unless an archive is being replaced.",
    },
    targetTilesPerShard: {
      kind: "int",
      min: 1,
      doc:
        "A shard with more distinct tiles is split into its children, repeatedly, but not past zoom 14. Its own " +
        "top tile stays under its name. Counting computes the frame once more, so cache a costly one.",
    },
    catalog: { kind: "string", default: "stac", doc: "The form of `catalog.json`: `stac`, `tilejson` or `none`." },
    metadata: { kind: "string", doc: "Every archive's metadata, like `metadataJson` of `pmtiles`." },
    ...header,
    fileName: { kind: "string", doc: "The output's name, with the save path as its folder." },
  },
} as const satisfies Format;
