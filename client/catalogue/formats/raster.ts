import type { Format, Options } from "../declarations.js";

const read = {
  sizeInMB: { kind: "string", default: "-1", doc: "Splits a raster until a tile's pixels take no more than this." },
  retile: { kind: "boolean", default: false, doc: "Splits a raster into squares of `tileSize`." },
  tileSize: { kind: "int", min: 1, default: 256, doc: "The side of a tile in pixels, with `retile`." },
  bbox: { kind: "string", doc: "`xmin,ymin,xmax,ymax`. Reads only the pixels that it covers." },
  bboxCrs: { kind: "string", doc: "The CRS of `bbox`. The raster's own unless given." },
  readSubdatasets: { kind: "boolean", default: false, doc: "Reads each subdataset, such as a NetCDF variable." },
  subdataset: { kind: "string", doc: "Reads only the subdataset of this name." },
  filterRegex: { kind: "string", default: ".*", doc: "Keeps the files whose path it matches from the start." },
  driver: { kind: "string", aliases: ["driverName"], doc: "GDAL's driver, such as `netCDF`. Detected unless given." },
  ignoreCorruptFiles: { kind: "boolean", default: false, doc: "Skips damaged and unknown files, with a warning." },
  rasterAsGrid: { kind: "boolean", default: false, doc: "Refused. The `gbx_rst_h3_*` functions make grids." },
} as const satisfies Options;

const write = {
  nameCol: { kind: "string", doc: "The column that names each file." },
  ext: { kind: "string", doc: "What is added to each name. The format's own extension unless given." },
  fileName: { kind: "string", doc: "The whole name of the file, for a frame of one tile." },
  keepOthers: { kind: "boolean", default: false, doc: "`overwrite` replaces only the files of the same names." },
} as const satisfies Options;

export const raster = {
  doc: "Any raster format that GDAL knows, as the columns `source` and `tile`.",
  names: ["raster_gbx", "gdal"],
  needsGdal: "raster",
  read,
  write: { ...write, driver: { ...read.driver, doc: "GDAL's driver. That in each tile's metadata unless given." } },
} as const satisfies Format;

export const gtiff = {
  doc: "GeoTIFF, as the columns `source` and `tile`.",
  names: ["gtiff_gbx", "gtiff_gdal"],
  needsGdal: "raster",
  read: { ...read, driver: { ...read.driver, default: "GTiff" } },
  write,
} as const satisfies Format;

export type RasterFormatName = (typeof raster | typeof gtiff)["names"][number];
