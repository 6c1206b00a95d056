/** Raster files, as rows of tiles. */

import type { Format, Options } from "../declarations.js";

const read = {
  sizeInMB: {
    kind: "string",
    default: "-1",
    doc: "Above 0, both sides are halved until a tile's decoded pixels take no more megabytes. It may be a fraction.",
  },
  retile: { kind: "boolean", default: false, doc: "Splits a raster into squares of `tileSize` instead." },
  tileSize: { kind: "int", min: 1, default: 256, doc: "The side of a tile in pixels, with `retile`." },
  bbox: {
    kind: "string",
    doc:
      "`xmin,ymin,xmax,ymax`. Reads only the pixels that cover it, which may then be split. A miss gives no row. " +
      "Where longitudes run from 0 to 360 it may use negative ones, and a box that spans 0° gives a tile for each " +
      "side.",
  },
  bboxCrs: { kind: "string", doc: "The CRS of `bbox`, such as `EPSG:4326`. By default it is the raster's own." },
  readSubdatasets: {
    kind: "boolean",
    default: false,
    doc: "Reads each NetCDF variable, HDF5 dataset or TIFF page as a raster. Other files are read as usual.",
  },
  subdataset: { kind: "string", doc: "Reads only the subdataset of this name. A TIFF's pages count from 1." },
  filterRegex: {
    kind: "string",
    default: ".*",
    doc:
      "Keeps the files whose absolute path it matches from the start, as `.*_B04` does. No match at all is an " +
      "error.",
  },
  driver: {
    kind: "string",
    aliases: ["driverName"],
    doc: "GDAL's name for the format, such as `netCDF`. With it, a file in another format is an error.",
  },
  ignoreCorruptFiles: {
    kind: "boolean",
    default: false,
    doc: "Skips damaged and unknown files, with a warning. To find them, every file is first decoded whole.",
  },
  rasterAsGrid: {
    kind: "boolean",
    default: false,
    doc: "`true` is refused: pass the tiles to the `gbx_rst_h3_*` functions.",
  },
} as const satisfies Options;

const write = {
  nameCol: {
    kind: "string",
    doc: "The column that names each file. Only what follows its last slash or backslash counts.",
  },
  ext: {
    kind: "string",
    doc: "What is added to each name, by default the format's own extension. It does not choose the format.",
  },
  fileName: {
    kind: "string",
    doc: "The whole name of the file, for a frame of one tile. The save mode then concerns that file alone.",
  },
  keepOthers: { kind: "boolean", default: false, doc: "Has `overwrite` replace only the files of the same names." },
} as const satisfies Options;

export const raster = {
  doc:
    "Any raster that GDAL knows, as the columns `source` and `tile`. A folder gives every file, since GRIB files " +
    "often have no extension. It writes each tile in its own format, as a file in a folder.",
  names: ["raster_gbx", "gdal"],
  needsGdal: "raster",
  read,
  write: {
    ...write,
    driver: {
      ...read.driver,
      doc: "GDAL's name for the format. By default it is the `driver` or `format` in each tile's metadata.",
    },
  },
} as const satisfies Format;

export const gtiff = {
  doc:
    "GeoTIFF, as the columns `source` and `tile`. With no `filterRegex`, a folder gives its `.tif`, `.tiff`, " +
    "`.gtif`, `.gtiff` and `.geotiff` files. It writes each tile as a GeoTIFF in a folder.",
  names: ["gtiff_gbx", "gtiff_gdal"],
  needsGdal: "raster",
  read: { ...read, driver: { ...read.driver, default: "GTiff" } },
  write,
} as const satisfies Format;

export type RasterFormatName = (typeof raster | typeof gtiff)["names"][number];
