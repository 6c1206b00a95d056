import { InputError } from "../../input-error.js";
import { contentOf } from "../../stores/any-file.js";
import type { Source } from "../../vector/files/source.js";
import { asGeoTiff, checkFitsRow, extensionFor } from "../encode.js";
import { translate, windowArguments } from "../programs.js";
import { Raster } from "../raster.js";
import { type TileValue, tileMetadata } from "../tile.js";
import type { Choices } from "./choices.js";
import { checkLength } from "./damage.js";
import { type Grid, layoutOf, type Subdataset } from "./layout.js";
import { crsBeside, leansOnOthers, type SideFiles } from "./side-files.js";

/** These open from their bytes alone. Others may go by their file's name, as SRTM does. */
const SELF_CONTAINED = ["GTiff", "netCDF", "GRIB", "HDF5", "HDF5Image", "GPKG", "PNG", "JPEG", "WEBP", "JP2OpenJPEG"];

/** An open file, and the tiles that the options make of it. */
export class RasterFile implements Disposable {
  /** With what its side files say. */
  readonly raster: Raster;
  private readonly opened: Raster;
  private readonly mayHaveSideFiles: boolean;
  private layout: readonly Grid[] | undefined;
  private current: { readonly subdataset: Subdataset; readonly raster: Raster } | undefined;

  constructor(
    readonly source: Source,
    private readonly choices: Choices,
    sideFiles: SideFiles,
  ) {
    const { path, size } = source;
    const opened = Raster.openFile(path, path, choices.driver ? [choices.driver] : []);
    try {
      checkLength(opened, size);
      this.mayHaveSideFiles = sideFiles.mayExist(path);
      const crs = this.mayHaveSideFiles && opened.bandCount > 0 && opened.crs === "" ? crsBeside(path) : undefined;
      this.raster = crs === undefined ? opened : translate(opened, ["-a_srs", crs]);
      this.opened = opened;
    } catch (error) {
      opened[Symbol.dispose]();
      throw error;
    }
  }

  get grids(): readonly Grid[] {
    this.layout ??= layoutOf(this.raster, this.source.size, this.choices);
    return this.layout;
  }

  /** Counting from 0 through all its grids. */
  tile(number: number): TileValue {
    let rest = number;
    for (const grid of this.grids) {
      if (rest < grid.count) return this.tileIn(grid, rest);
      rest -= grid.count;
    }
    throw new InputError(`${this.source.path}: its side files changed while it was being read. Load it again.`);
  }

  [Symbol.dispose](): void {
    this.current?.raster[Symbol.dispose]();
    if (this.raster !== this.opened) this.raster[Symbol.dispose]();
    this.opened[Symbol.dispose]();
  }

  private tileIn(grid: Grid, number: number): TileValue {
    const { subdataset } = grid;
    const raster = subdataset ? this.enter(subdataset) : this.raster;
    const window = grid.window(number);
    checkFitsRow(raster.name, window.width * window.height * raster.pixelBytes);
    if (!subdataset && window.width === raster.width && window.height === raster.height && this.standsAlone()) {
      checkFitsRow(raster.name, this.source.size);
      return this.row(contentOf(this.source.path), raster.driver);
    }
    // Copied first, so that damage is told as a failure to read.
    using pixels = translate(raster, windowArguments(window), "MEM");
    return this.row(asGeoTiff(pixels), "GTiff", subdataset);
  }

  /** Whether its own bytes say all there is. A container has no other form. */
  private standsAlone(): boolean {
    const { driver, bandCount } = this.raster;
    if (bandCount === 0) return true;
    return SELF_CONTAINED.includes(driver) && !(this.mayHaveSideFiles && leansOnOthers(this.raster));
  }

  private enter(subdataset: Subdataset): Raster {
    if (this.current?.subdataset !== subdataset) {
      const raster = subdataset.open();
      this.current?.raster[Symbol.dispose]();
      this.current = { subdataset, raster };
    }
    return this.current.raster;
  }

  private row(bytes: Uint8Array, driver: string, subdataset?: Subdataset): TileValue {
    const origin = new Map([["sourcePath", this.source.path]]);
    if (subdataset) origin.set("subdataset", subdataset.name);
    return { cellid: null, raster: bytes, metadata: tileMetadata(driver, extensionFor(driver), bytes.length, origin) };
  }
}
