import type { RasterReadOptions } from "../../../client/catalogue/stages.js";
import { requireGdal } from "../../gdal/builds.js";
import { SpatialReference } from "../../gdal/spatial-reference.js";
import { InputError } from "../../input-error.js";
import { parseBox } from "../../vector/box.js";
import { c } from "../c-api.js";
import type { Box } from "../geo-transform.js";

/** The readers' options, checked against each other and against GDAL. */
export interface Choices extends RasterReadOptions {
  readonly megabytes: number;
  readonly box: Box | undefined;
  /** Whether a file may give any other number of rows than one. */
  readonly divides: boolean;
}

export function choicesFrom(options: RasterReadOptions): Choices {
  const { sizeInMB, bboxCrs, driver, retile, readSubdatasets, subdataset } = options;
  if (options.rasterAsGrid) {
    throw new InputError(
      "option rasterAsGrid is not supported. Read tiles, and pass them to gbx_rst_h3_rastertogridavg or its kin.",
    );
  }
  if (!/^-?\d{1,9}(\.\d+)?$/.test(sizeInMB.trim())) {
    throw new InputError(`option sizeInMB must be a number, not "${sizeInMB}".`);
  }
  const [megabytes, box] = [Number(sizeInMB), parseBox(options.bbox)];
  if (retile && megabytes > 0) throw new InputError("options retile and sizeInMB both split rasters. Give one.");
  if (bboxCrs && !box) throw new InputError("option bboxCrs is the CRS of bbox, which is not given.");
  requireGdal("reading rasters", "raster");
  if (bboxCrs) SpatialReference.parse(bboxCrs).release();
  const divides = megabytes > 0 || retile || box !== undefined || readSubdatasets || Boolean(subdataset);
  return { ...options, driver: driver ? driverNamed(driver) : undefined, megabytes, box, divides };
}

/** As GDAL spells it. */
export function driverNamed(given: string): string {
  const handle = c.GDALGetDriverByName(given);
  if (handle !== null) return c.GDALGetDriverShortName(handle) as string;
  throw new InputError(`GDAL has no raster driver "${given}". Give one such as GTiff, netCDF, GRIB or PNG.`);
}
