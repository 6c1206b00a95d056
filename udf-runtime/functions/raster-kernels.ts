/** The raster functions, bound to their kernels. */

import { rasterFunctions as functions } from "../../client/catalogue/functions/raster.js";
import type { Band } from "../raster/band.js";
import { clip } from "../raster/clip.js";
import { boundingBox, moveOnto, pixelAt, pixelCentre, sample } from "../raster/coordinates.js";
import { fileMetadata, openSubdataset, subdatasets, summary } from "../raster/description.js";
import type { Raster } from "../raster/raster.js";
import { sridOf } from "../raster/raster-crs.js";
import { reproject, WEB_MERCATOR } from "../raster/reproject.js";
import { selectBands, selectWindows, separateBands } from "../raster/select.js";
import { hasValidPixel, histogram, median, statistics } from "../raster/statistics.js";
import { type Tile, tileOf } from "../raster/tile.js";
import { windowsOf, windowsOfSize } from "../raster/windows.js";
import { type FunctionBinding, implement } from "./kernel.js";

const perBand = <Measure>({ raster }: Tile, measure: (raster: Raster, band: Band) => Measure): Measure[] =>
  raster.bands().map((band) => measure(raster, band));

const length = (x: number, y: number): number => Math.sqrt(x * x + y * y);

export const rasterBindings: readonly FunctionBinding[] = [
  implement(functions.rst_fromfile, ({ path, driver }) => tileOf(path, driver)),
  implement(functions.rst_fromcontent, ({ content, driver }) => tileOf(content, driver)),

  implement(functions.rst_width, ({ tile }) => tile.raster.width),
  implement(functions.rst_height, ({ tile }) => tile.raster.height),
  implement(functions.rst_numbands, ({ tile }) => tile.raster.bandCount),
  implement(functions.rst_srid, ({ tile }) => sridOf(tile.raster)),
  implement(functions.rst_format, ({ tile }) => tile.raster.driver),
  implement(functions.rst_type, ({ tile }) => tile.raster.bands().map((band) => band.type)),
  implement(functions.rst_memsize, ({ tile }) => BigInt(tile.byteLength)),
  implement(functions.rst_getnodata, ({ tile }) => {
    const values = tile.raster.bands().map((band) => band.noData ?? null);
    return values.some((value) => value !== null) ? values : null;
  }),
  implement(functions.rst_metadata, ({ tile }) => fileMetadata(tile.raster)),
  implement(functions.rst_bandmetadata, ({ tile, band }) => tile.raster.band(band).tags()),
  implement(functions.rst_subdatasets, ({ tile }) => subdatasets(tile.raster)),
  implement(functions.rst_getsubdataset, ({ tile, name }) => tile.derive(openSubdataset(tile.raster, name))),
  implement(functions.rst_summary, ({ tile }) => summary(tile.raster)),
  implement(functions.rst_tryopen, ({ tile }) => tile?.opens() ?? false),

  implement(functions.rst_upperleftx, ({ tile }) => tile.raster.geoTransform[0]),
  implement(functions.rst_upperlefty, ({ tile }) => tile.raster.geoTransform[3]),
  implement(functions.rst_scalex, ({ tile }) => tile.raster.geoTransform[1]),
  implement(functions.rst_scaley, ({ tile }) => tile.raster.geoTransform[5]),
  implement(functions.rst_skewx, ({ tile }) => tile.raster.geoTransform[2]),
  implement(functions.rst_skewy, ({ tile }) => tile.raster.geoTransform[4]),
  implement(functions.rst_pixelwidth, ({ tile }) => length(tile.raster.geoTransform[1], tile.raster.geoTransform[4])),
  implement(functions.rst_pixelheight, ({ tile }) => length(tile.raster.geoTransform[5], tile.raster.geoTransform[2])),
  implement(functions.rst_rotation, ({ tile }) => Math.atan(tile.raster.geoTransform[4] / tile.raster.geoTransform[1])),
  implement(functions.rst_georeference, ({ tile }) => {
    const [upperLeftX, scaleX, skewX, upperLeftY, skewY, scaleY] = tile.raster.geoTransform;
    return new Map(Object.entries({ upperLeftX, upperLeftY, scaleX, scaleY, skewX, skewY }));
  }),
  implement(functions.rst_boundingbox, ({ tile }) => boundingBox(tile.raster)),

  implement(functions.rst_avg, ({ tile }) => perBand(tile, statistics).map(({ mean }) => mean)),
  implement(functions.rst_min, ({ tile }) => perBand(tile, statistics).map(({ min }) => min)),
  implement(functions.rst_max, ({ tile }) => perBand(tile, statistics).map(({ max }) => max)),
  implement(functions.rst_pixelcount, ({ tile }) => perBand(tile, statistics).map(({ count }) => BigInt(count))),
  implement(functions.rst_median, ({ tile }) => perBand(tile, median)),
  implement(
    functions.rst_isempty,
    ({ tile: { raster } }) => !raster.bands().some((band) => !band.isAlpha && hasValidPixel(raster, band)),
  ),
  implement(functions.rst_histogram, ({ tile, n_buckets, min, max, include_nodata }) => {
    const counts = perBand(tile, (raster, band) => histogram(raster, band, n_buckets, min, max, include_nodata));
    return new Map(counts.map((buckets, index) => [`band_${index + 1}`, Array.from(buckets, BigInt)]));
  }),

  implement(functions.rst_rastertoworldcoord, ({ tile, col, row }) => pixelCentre(tile.raster, col, row)),
  implement(functions.rst_rastertoworldcoordx, ({ tile, col, row }) => pixelCentre(tile.raster, col, row).x),
  implement(functions.rst_rastertoworldcoordy, ({ tile, col, row }) => pixelCentre(tile.raster, col, row).y),
  implement(functions.rst_worldtorastercoord, ({ tile, x, y }) => pixelAt(tile.raster, x, y)),
  implement(functions.rst_worldtorastercoordx, ({ tile, x, y }) => pixelAt(tile.raster, x, y).x),
  implement(functions.rst_worldtorastercoordy, ({ tile, x, y }) => pixelAt(tile.raster, x, y).y),
  implement(functions.rst_sample, ({ tile, point }) => sample(tile.raster, point)),

  implement(functions.rst_band, ({ tile, band }) => selectBands(tile, [band])),
  implement(functions.rst_clip, ({ tile, geom, all_touched }) => {
    moveOnto(tile.raster, geom);
    const clipped = clip(tile.raster, geom.wkb.written(), all_touched);
    return clipped ? tile.derive(clipped) : null;
  }),
  implement(functions.rst_transform, ({ tile, srid }) => tile.derive(reproject(tile.raster, srid, "near"))),
  implement(functions.rst_to_webmercator, ({ tile, resampling }) =>
    tile.derive(reproject(tile.raster, WEB_MERCATOR, resampling)),
  ),

  implement(functions.rst_separatebands, ({ tile }) => separateBands(tile)),
  implement(functions.rst_retile, ({ tile, tile_width, tile_height }) =>
    selectWindows(tile, windowsOf(tile.raster, tile_width, tile_height)),
  ),
  implement(functions.rst_tooverlappingtiles, ({ tile, tile_width, tile_height, overlap }) =>
    selectWindows(tile, windowsOf(tile.raster, tile_width, tile_height, overlap)),
  ),
  implement(functions.rst_maketiles, ({ tile, size_in_mb }) =>
    selectWindows(tile, windowsOfSize(tile.raster, size_in_mb)),
  ),
];
