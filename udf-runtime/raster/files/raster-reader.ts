/** The steps of reading raster files: list them, count their tiles, and give those. */

import { GEOTIFF_ENDINGS } from "../../../client/catalogue/raster-files.js";
import type { ListedRaster, RasterReadOptions } from "../../../client/catalogue/stages.js";
import { InputError } from "../../input-error.js";
import { StoreError } from "../../stores/stores.js";
import { changed, fileSource, type Source } from "../../vector/files/source.js";
import { listRasters } from "../listing.js";
import type { TileValue } from "../tile.js";
import { type Choices, choicesFrom } from "./choices.js";
import { checkPixels } from "./damage.js";
import { RasterFile } from "./raster-file.js";
import { SideFiles } from "./side-files.js";

/** Opening this many takes less time than another job would. */
const FEW_FILES = 64;

/** For one task. */
export class RasterReader {
  private readonly choices: Choices;
  private readonly sideFiles = new SideFiles();

  constructor(options: RasterReadOptions) {
    this.choices = choicesFrom(options);
  }

  async list(paths: readonly string[]): Promise<ListedRaster[]> {
    const { filterRegex, driver, divides, ignoreCorruptFiles } = this.choices;
    const endings = driver === "GTiff" && filterRegex === ".*" ? GEOTIFF_ENDINGS : [];
    const sources = await listRasters(paths, { filterRegex, endings });
    return sources.map((source) => {
      const listed = { path: source.path, stamp: source.stamp, bytes: source.size };
      if (ignoreCorruptFiles || (divides && sources.length > FEW_FILES)) return listed;
      return divides ? this.counted(listed, source) : { ...listed, tiles: 1 };
    });
  }

  async survey(listed: ListedRaster): Promise<ListedRaster> {
    const source = await unchanged(listed);
    const damage = this.choices.ignoreCorruptFiles ? this.damageOf(source) : undefined;
    return damage === undefined ? this.counted(listed, source) : { ...listed, tiles: 0, damage };
  }

  /** `numbers` rise, and count tiles through all the files. */
  async read(
    files: readonly ListedRaster[],
    numbers: Iterable<number>,
    take: (path: string, tile: () => TileValue) => void,
  ): Promise<void> {
    let open: RasterFile | undefined;
    let [index, first] = [0, 0];
    try {
      for (const number of numbers) {
        while (number >= first + (files[index].tiles ?? 0)) {
          first += files[index++].tiles ?? 0;
          open?.[Symbol.dispose]();
          open = undefined;
        }
        const file = open ?? this.open(await unchanged(files[index]));
        open = file;
        take(file.source.path, () => file.tile(number - first));
      }
    } finally {
      open?.[Symbol.dispose]();
    }
  }

  private counted(listed: ListedRaster, source: Source): ListedRaster {
    using file = this.open(source);
    const tiles = file.grids.reduce((sum, grid) => sum + grid.count, 0);
    const decoded = file.grids.reduce((sum, grid) => sum + grid.bytes, 0);
    return { ...listed, tiles, bytes: decoded || listed.bytes };
  }

  private damageOf(source: Source): string | undefined {
    try {
      using file = new RasterFile(source, this.choices, this.sideFiles);
      checkPixels(file.raster);
      return undefined;
    } catch (error) {
      if (isOfTheFile(error)) return error.message;
      throw error;
    }
  }

  private open(source: Source): RasterFile {
    try {
      return new RasterFile(source, this.choices, this.sideFiles);
    } catch (error) {
      if (!isOfTheFile(error)) throw error;
      throw new InputError(`${error.message} To skip it, use the option filterRegex or ignoreCorruptFiles.`);
    }
  }
}

/** A store that fails says nothing of the file, which so must not be skipped. */
const isOfTheFile = (error: unknown): error is InputError =>
  error instanceof InputError && !(error instanceof StoreError);

async function unchanged({ path, stamp }: ListedRaster): Promise<Source> {
  const source = await fileSource(path);
  if (source.stamp !== stamp) throw changed(source);
  return source;
}
