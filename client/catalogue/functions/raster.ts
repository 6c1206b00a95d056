/** Making, describing, measuring, warping and splitting rasters. Bands count from 1, and columns and rows from 0. */

import { arg, nullable, omissible, optional, scalar } from "../declarations.js";
import { t } from "../types.js";
import { ofTile, tilesOfTile } from "./of-tile.js";

const driver = omissible(arg.string("driver"));
const band = arg.int("band");
const pixel = [arg.int("col"), arg.int("row")] as const;
const place = [arg.double("x"), arg.double("y")] as const;
const size = [arg.int("tile_width"), arg.int("tile_height")] as const;

const texts = t.map(t.string, t.string);
const numbers = t.array(t.double);

export const rasterFunctions = {
  rst_fromfile: scalar({
    doc: "A tile that holds a file's path. Only its header is opened.",
    args: [arg.string("path"), driver],
    returns: t.pathTile,
    needsGdal: "raster",
  }),
  rst_fromcontent: scalar({
    doc: "A tile that holds a file's bytes, unchanged.",
    args: [arg.binary("content"), driver],
    returns: t.tile,
    needsGdal: "raster",
  }),

  rst_width: ofTile("The number of columns.", t.int),
  rst_height: ofTile("The number of rows.", t.int),
  rst_numbands: ofTile("The number of bands.", t.int),
  rst_srid: ofTile("The EPSG code of the CRS, or NULL if it has none.", t.int),
  rst_format: ofTile("GDAL's name for the format, such as GTiff.", t.string),
  rst_type: ofTile("Each band's type, such as Byte or Float32.", t.array(t.string)),
  rst_memsize: ofTile("The size of the file in bytes, not of its pixels.", t.bigint),
  rst_getnodata: ofTile("Each band's nodata value, or NULL if none has one.", numbers),
  rst_metadata: ofTile(
    "The file's driver, size, type, CRS and nodata value, and each of its tags as tag.<name>.",
    texts,
  ),
  rst_bandmetadata: ofTile("One band's tags.", texts, band),
  rst_subdatasets: ofTile("The names and descriptions of a container's subdatasets, such as a NetCDF file's.", texts),
  rst_getsubdataset: ofTile("The subdataset whose selector ends in a name.", t.tile, arg.string("name")),
  rst_summary: ofTile("The size, georeference and each band's statistics, as JSON.", t.string),
  rst_tryopen: scalar({
    doc: "Whether a tile opens as a raster. It is false for NULL.",
    args: [nullable(arg.tile("tile"))],
    returns: t.boolean,
    needsGdal: "raster",
  }),

  rst_upperleftx: ofTile("The x of the first pixel's outer corner.", t.double),
  rst_upperlefty: ofTile("The y of the first pixel's outer corner.", t.double),
  rst_scalex: ofTile("The change in x from one column to the next.", t.double),
  rst_scaley: ofTile("The change in y from one row to the next, which is negative where north is up.", t.double),
  rst_skewx: ofTile("The change in x from one row to the next.", t.double),
  rst_skewy: ofTile("The change in y from one column to the next.", t.double),
  rst_pixelwidth: ofTile("The distance from one column to the next.", t.double),
  rst_pixelheight: ofTile("The distance from one row to the next.", t.double),
  rst_rotation: ofTile("The angle of the rows to the x axis, in radians.", t.double),
  rst_georeference: ofTile("upperLeftX, upperLeftY, scaleX, scaleY, skewX and skewY.", t.map(t.string, t.double)),
  rst_boundingbox: ofTile("The rectangle around all the pixels, as WKB in the raster's CRS.", t.binary),

  rst_avg: ofTile("Each band's mean, or NULL for one with no valid pixel.", numbers),
  rst_min: ofTile("Each band's least valid value.", numbers),
  rst_max: ofTile("Each band's greatest valid value.", numbers),
  rst_median: ofTile("Each band's median.", numbers),
  rst_pixelcount: ofTile("Each band's number of valid pixels.", t.array(t.bigint)),
  rst_isempty: ofTile("Whether no band has a valid pixel.", t.boolean),
  rst_histogram: ofTile(
    "Counts in buckets of equal width, under band_1, band_2 and so on. The bounds default to each band's extremes.",
    t.map(t.string, t.array(t.bigint)),
    optional(arg.int("n_buckets"), 256),
    omissible(arg.double("min")),
    omissible(arg.double("max")),
    optional(arg.boolean("include_nodata"), false),
  ),

  rst_rastertoworldcoord: ofTile("The place of a pixel's centre.", t.struct({ x: t.double, y: t.double }), ...pixel),
  rst_rastertoworldcoordx: ofTile("The x of a pixel's centre.", t.double, ...pixel),
  rst_rastertoworldcoordy: ofTile("The y of a pixel's centre.", t.double, ...pixel),
  rst_worldtorastercoord: ofTile("The column and row that hold a place.", t.struct({ x: t.int, y: t.int }), ...place),
  rst_worldtorastercoordx: ofTile("The column that holds a place.", t.int, ...place),
  rst_worldtorastercoordy: ofTile("The row that holds a place.", t.int, ...place),
  rst_sample: ofTile(
    "Each band's stored value at a point, or NULL outside the raster.",
    numbers,
    arg.wholeGeometry("point"),
  ),

  rst_band: ofTile("One band, as its own tile.", t.tile, band),
  rst_clip: ofTile(
    "The pixels within a geometry, by their centres or with all that it touches. NULL if its box misses the raster.",
    t.tile,
    arg.wholeGeometry("geom"),
    optional(arg.boolean("all_touched"), false),
  ),
  rst_transform: ofTile("The raster warped to another CRS, by nearest neighbour.", t.tile, arg.int("srid")),
  rst_to_webmercator: ofTile("The raster warped to EPSG:3857.", t.tile, optional(arg.string("resampling"), "bilinear")),

  rst_separatebands: tilesOfTile("One tile for each band."),
  rst_retile: tilesOfTile("Windows of a size in pixels, row by row.", ...size),
  rst_tooverlappingtiles: tilesOfTile(
    "Windows of a size that overlap by a percentage of it.",
    ...size,
    arg.int("overlap"),
  ),
  rst_maketiles: tilesOfTile("Windows whose pixels take no more than so many megabytes.", arg.int("size_in_mb")),
};
