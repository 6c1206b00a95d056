/** Making, describing, measuring, warping and splitting rasters. Bands count from 1, and columns and rows from 0. */

import { arg, nullable, omissible, optional, scalar } from "../declarations.js";
import { t } from "../types.js";
import { ofTile, resampling, tile, tilesOfTile } from "./of-tile.js";

const driver = omissible(
  arg.string("driver", "A label for the tile's metadata. It does not choose how the file is opened."),
);
const band = arg.int("band", "The band, counted from 1.");
const pixel = [arg.int("col", "The column, counted from 0."), arg.int("row", "The row, counted from 0.")] as const;
const place = [
  arg.double("x", "The easting or longitude, in the raster's CRS."),
  arg.double("y", "The northing or latitude."),
] as const;
const size = [arg.int("tile_width", "A window's width in pixels."), arg.int("tile_height", "Its height.")] as const;

const IN_ANY_CRS = "It is reprojected if it has an SRID, and otherwise taken to be in the raster's CRS.";

const texts = t.map(t.string, t.string);
const numbers = t.array(t.double);

export const rasterFunctions = {
  rst_fromfile: scalar({
    doc: "A tile that holds a file's path. Only its header is opened.",
    args: [arg.string("path", "A file that every worker can reach, on a disk or in an object store."), driver],
    returns: t.pathTile,
    needsGdal: "raster",
  }),
  rst_fromcontent: scalar({
    doc: "A tile that holds a file's bytes, unchanged.",
    args: [arg.binary("content", "The whole of a raster file."), driver],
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
    "The file's driver, size, type, CRS and nodata value, and each of its tags as `tag.<name>`.",
    texts,
  ),
  rst_bandmetadata: ofTile("One band's tags.", texts, band),
  rst_subdatasets: ofTile("The names and descriptions of a container's subdatasets, such as a NetCDF file's.", texts),
  rst_getsubdataset: ofTile(
    "One subdataset of a container, as a tile.",
    t.tile,
    arg.string("name", "Such as a NetCDF variable's. The subdataset's selector must end in it."),
  ),
  rst_summary: ofTile("The size, georeference and each band's statistics, as JSON.", t.string),
  rst_tryopen: scalar({
    doc: "Whether a tile opens as a raster. It is false for NULL.",
    args: [nullable(tile)],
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
  rst_georeference: ofTile(
    "The geotransform, under the keys `upperLeftX`, `upperLeftY`, `scaleX`, `scaleY`, `skewX` and `skewY`.",
    t.map(t.string, t.double),
  ),
  rst_boundingbox: ofTile("The rectangle around all the pixels, as WKB in the raster's CRS.", t.binary),

  rst_avg: ofTile("Each band's mean, or NULL for one with no valid pixel.", numbers),
  rst_min: ofTile("Each band's least valid value, or NULL for one with none.", numbers),
  rst_max: ofTile("Each band's greatest valid value, or NULL for one with none.", numbers),
  rst_median: ofTile("Each band's median, or NULL for one with no valid pixel.", numbers),
  rst_pixelcount: ofTile("Each band's number of valid pixels.", t.array(t.bigint)),
  rst_isempty: ofTile("Whether no band has a valid pixel.", t.boolean),
  rst_histogram: ofTile(
    "Counts of pixels in buckets of equal width, under `band_1`, `band_2` and so on. Values outside them are dropped.",
    t.map(t.string, t.array(t.bigint)),
    optional(arg.int("n_buckets", "The number of buckets."), 256),
    omissible(arg.double("min", "Where the first starts. NULL means each band's least value.")),
    omissible(arg.double("max", "Where the last ends, which it includes. NULL means each band's greatest value.")),
    optional(arg.boolean("include_nodata", "Whether to count the pixels that are not valid too."), false),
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
    arg.wholeGeometry("point", `Where to look. ${IN_ANY_CRS}`),
  ),

  rst_band: ofTile("One band, as its own tile.", t.tile, band),
  rst_clip: ofTile(
    "The raster cut to a geometry's box, or NULL if the box misses it. Only the pixels within the geometry stay valid.",
    t.tile,
    arg.wholeGeometry("geom", `What to keep. ${IN_ANY_CRS}`),
    optional(
      arg.boolean("all_touched", "Keeps every pixel that it touches, not only those whose centres it covers."),
      false,
    ),
  ),
  rst_transform: ofTile(
    "The raster warped to another CRS by nearest neighbour, onto the north-up grid that GDAL suggests.",
    t.tile,
    arg.int("srid", "The EPSG code of that CRS."),
  ),
  rst_to_webmercator: ofTile("The raster warped to EPSG:3857, and cut at ±85.05°.", t.tile, resampling),

  rst_separatebands: tilesOfTile("One tile for each band."),
  rst_retile: tilesOfTile(
    "The raster in windows of one size, row by row. Those at the far edges are cut short.",
    ...size,
  ),
  rst_tooverlappingtiles: tilesOfTile(
    "The raster in windows of one size that overlap, row by row.",
    ...size,
    arg.int("overlap", "A percentage of the size, from 0 to 99."),
  ),
  rst_maketiles: tilesOfTile(
    "The raster in windows, found by halving both sides until a window is small enough.",
    arg.int("size_in_mb", "The most megabytes that a window's decoded pixels may take."),
  ),
};
