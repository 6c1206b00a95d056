import { statSync } from "node:fs";
import { requireGdal } from "../gdal/builds.js";
import { type Pointer, textList } from "../gdal/library.js";
import { watched } from "../gdal/reports.js";
import { gdalPathOf, mountStores } from "../gdal/store-files.js";
import { InputError } from "../input-error.js";
import { headOf } from "../stores/any-file.js";
import { storeView } from "../stores/store-view.js";
import { isInStore } from "../stores/stores.js";
import { Band, damagedRaster } from "./band.js";
import { c, tagsOf } from "./c-api.js";
import { type Box, extentOf, type GeoTransform, type Window } from "./geo-transform.js";
import { MemoryFolder } from "./memory-folder.js";
import { HEADER_BYTES, netCdfLength } from "./netcdf-length.js";

const OF_RASTERS = 0x02;

/** How NetCDF files start. Their library reads only from a disk. */
const NETCDF = /^(CDF|\x89HDF)/;

/** Where a tile keeps a CRS that GeoTIFF has no keys for, such as a rotated pole. */
export const CRS_TAG = "GBX_CRS";

/** A GDAL dataset. Declare it with `using`, and close what is made from it before it. */
export class Raster implements Disposable {
  readonly width: number;
  readonly height: number;
  readonly bandCount: number;

  /** `name` is what errors call it, and `held` is closed after it. */
  constructor(
    readonly handle: Pointer,
    readonly name: string,
    private readonly held?: Disposable,
  ) {
    this.width = c.GDALGetRasterXSize(handle);
    this.height = c.GDALGetRasterYSize(handle);
    this.bandCount = c.GDALGetRasterCount(handle);
  }

  /** Reads only the header. `address` is an absolute path, or a subdataset's selector. */
  static open(address: string, name: string, drivers: readonly string[] = [], held?: Disposable): Raster {
    requireGdal(`reading ${name}`, "raster");
    return watched((reports) => {
      const handle = c.GDALOpenEx(address, OF_RASTERS, drivers.length > 0 ? textList(drivers) : null, null, null);
      if (handle !== null) return new Raster(handle, name, held);
      held?.[Symbol.dispose]();
      if (reports.failure !== undefined) throw new InputError(damagedRaster(name, reports.failure));
      throw new InputError(
        `${name} is not ${drivers.length > 0 ? `in the format ${drivers[0]}` : "a raster in any format that GDAL knows"}.`,
      );
    });
  }

  /** By its absolute path, or its address in an object store. */
  static openFile(path: string, name = path, drivers: readonly string[] = []): Raster {
    if (!isInStore(path)) return openOnDisk(path, name, drivers);
    requireGdal(`reading ${name}`, "raster");
    if (NETCDF.test(headOf(path, 4).toString("latin1"))) return openOnDisk(storeView().copyOf(path), name, drivers);
    return Raster.open(gdalPathOf(path), name, drivers, mountStores("raster"));
  }

  /** Some drivers go by a file's `extension`, such as `.nc`. The bytes must not change while it is open. */
  static fromBytes(bytes: Uint8Array, extension: string, name: string): Raster {
    requireGdal(`reading ${name}`, "raster");
    const folder = new MemoryFolder();
    const raster = Raster.open(
      folder.lend(`tile${/^\.\w{1,10}$/.test(extension) ? extension : ""}`, bytes),
      name,
      [],
      folder,
    );
    const { driver } = raster;
    if (driver === "netCDF") return unlessCutShort(raster, Buffer.from(bytes.subarray(0, HEADER_BYTES)), bytes.length);
    if (driver !== "VRT") return raster;
    raster[Symbol.dispose]();
    throw new InputError(`${name} is a VRT, which only points at other files. Read it from its path.`);
  }

  /** Zeros, in memory. `type` is GDAL's name for it. */
  static create(
    width: number,
    height: number,
    bands: number,
    type: string,
    transform: GeoTransform,
    crs: string,
  ): Raster {
    requireGdal("making a raster", "raster");
    const handle = c.GDALCreate(
      c.GDALGetDriverByName("MEM"),
      "",
      width,
      height,
      bands,
      c.GDALGetDataTypeByName(type),
      null,
    );
    if (handle === null) throw new InputError(`there is no memory for a raster of ${width} × ${height} pixels.`);
    c.GDALSetGeoTransform(handle, Float64Array.from(transform));
    if (crs !== "") c.GDALSetProjection(handle, crs);
    return new Raster(handle, "the new raster");
  }

  /** GDAL's name for its format. */
  get driver(): string {
    return c.GDALGetDriverShortName(c.GDALGetDatasetDriver(this.handle)) ?? "";
  }

  get whole(): Window {
    return { left: 0, top: 0, width: this.width, height: this.height };
  }

  /** Without one, a pixel is a unit, and y counts the rows. */
  get geoTransform(): GeoTransform {
    const numbers = new Float64Array(6);
    return c.GDALGetGeoTransform(this.handle, numbers) === 0
      ? ([...numbers] as unknown as GeoTransform)
      : [0, 1, 0, 0, 0, 1];
  }

  get isGeoreferenced(): boolean {
    return c.GDALGetGeoTransform(this.handle, new Float64Array(6)) === 0;
  }

  get extent(): Box {
    return extentOf(this.geoTransform, this.width, this.height);
  }

  /** As WKT, or empty. */
  get crs(): string {
    return c.GDALGetProjectionRef(this.handle) || this.taggedCrs;
  }

  /** That in `CRS_TAG`, or empty. Only WKT counts, since GDAL would take other text for a file's name. */
  get taggedCrs(): string {
    const text = c.GDALGetMetadataItem(this.handle, CRS_TAG, null) ?? "";
    return /^((GEO[GD]|(DERIVED)?PROJ|COMPOUND|BOUND)CRS|GEOGCS|PROJCS|COMPD_CS)\[/.test(text) ? text : "";
  }

  /** Of one pixel in all the bands. */
  get pixelBytes(): number {
    return this.bands().reduce((sum, band) => sum + band.pixelBytes, 0);
  }

  /** Counting from 1. */
  band(number: number): Band {
    if (number >= 1 && number <= this.bandCount)
      return new Band(c.GDALGetRasterBand(this.handle, number) as Pointer, this.name);
    this.requireBands();
    throw new InputError(`there is no band ${number}. Bands count from 1, and ${this.name} has ${this.bandCount}.`);
  }

  bands(): Band[] {
    return Array.from({ length: this.bandCount }, (_, index) => this.band(index + 1));
  }

  requireBands(): void {
    if (this.bandCount > 0) return;
    throw new InputError(
      `${this.name} has no bands of its own. Take a subdataset, with gbx_rst_getsubdataset or the option readSubdatasets.`,
    );
  }

  tags(domain: string | null = null): Map<string, string> {
    return tagsOf(this.handle, domain);
  }

  [Symbol.dispose](): void {
    c.GDALClose(this.handle);
    this.held?.[Symbol.dispose]();
  }
}

function openOnDisk(path: string, name: string, drivers: readonly string[]): Raster {
  const raster = Raster.open(path, name, drivers);
  return raster.driver === "netCDF" ? unlessCutShort(raster, headOf(path, HEADER_BYTES), statSync(path).size) : raster;
}

/** Other formats fail when the pixels that they lack are read. */
function unlessCutShort(netCdf: Raster, header: Buffer, size: number): Raster {
  if (netCdfLength(header) <= size) return netCdf;
  netCdf[Symbol.dispose]();
  throw endsEarly(netCdf.name);
}

export const endsEarly = (name: string): InputError =>
  new InputError(damagedRaster(name, "it ends before its pixels do"));
