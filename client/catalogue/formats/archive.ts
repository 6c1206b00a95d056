import type { Format, Options } from "../declarations.js";

/** Reading rasters as a pyramid of tiles. */
export const rasterMapOptions = {
  minZoom: { kind: "int", doc: "The lowest zoom. Default: 0." },
  maxZoom: { kind: "int", doc: "The highest zoom. Default: the lowest." },
  bbox: { kind: "string", doc: "`west,south,east,north` in degrees. Only the tiles that meet it are made." },
  tileFormat: { kind: "string", doc: "`png`, the default, `jpeg` or `webp`." },
  resampling: { kind: "string", doc: "One of GDAL's methods. Default: `bilinear`." },
  rescale: { kind: "string", doc: "`auto`, the default, `none` or `min,max`." },
  subdataset: { kind: "string", doc: "The variable to draw, of files that have several." },
  filterRegex: { kind: "string", doc: "Must match from the start of a file's path. Default: a folder's GeoTIFFs." },
  pixelSelection: { kind: "string", doc: "Only `first`: where rasters overlap, the first valid one is drawn." },
} as const satisfies Options;

const read = {
  source: { kind: "string", doc: "`archive` or `raster`. By default the files' names tell." },
  tilesPerPartition: { kind: "int", min: 1, doc: "How many tiles one task reads. Default: 2048, or 64 of rasters." },
  ...rasterMapOptions,
} as const satisfies Options;

const header = {
  tileType: {
    kind: "int",
    choices: { mvt: 1, png: 2, jpeg: 3, jpg: 3, webp: 4, avif: 5 },
    doc: "What the header says the tiles are. Detected unless given.",
  },
  tileCompression: {
    kind: "int",
    choices: { none: 1, gzip: 2, brotli: 3, zstd: 4 },
    doc: "How the header says the tiles are compressed. Gzip is detected. Tiles are stored as they come.",
  },
} as const satisfies Options;

export const pmtiles = {
  doc: "One PMTiles archive, as the columns `z`, `x`, `y` and `bytes`.",
  names: ["pmtiles"],
  read,
  write: {
    metadataJson: { kind: "string", default: "{}", doc: "The archive's metadata, a JSON object." },
    ...header,
    fileName: { kind: "string", doc: "The archive's name, with the save path as its folder." },
  },
} as const satisfies Format;

export const pmtilesShards = {
  doc: "PMTiles archives in shards, with a catalogue.",
  names: ["pmtiles_gbx"],
  read,
  write: {
    shardZoom: { kind: "int", default: 6, doc: "Tiles are grouped by their ancestor at this zoom. 0 is one archive." },
    targetTilesPerShard: { kind: "int", min: 1, doc: "A shard with more tiles is split, but not past zoom 14." },
    catalog: { kind: "string", default: "stac", doc: "The form of `catalog.json`: `stac`, `tilejson` or `none`." },
    metadata: { kind: "string", doc: "Every archive's metadata, a JSON object." },
    ...header,
    fileName: { kind: "string", doc: "The output's name, with the save path as its folder." },
  },
} as const satisfies Format;
