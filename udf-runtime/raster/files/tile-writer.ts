/** A tile as a file, with any side files that its format needs. */

import fs from "node:fs";
import { join } from "node:path";
import type { RasterWriteSettings, WrittenRaster } from "../../../client/catalogue/stages.js";
import { InputError } from "../../input-error.js";
import { randomId } from "../../output/disk.js";
import { extensionFor, writeCopy } from "../encode.js";
import { translate } from "../programs.js";
import type { Tile } from "../tile.js";
import { driverNamed } from "./choices.js";
import { creationOptions, isTiff, STORAGE_KEYS } from "./creation-options.js";

/** Bytes that are already in the format are kept as they are. */
export function writeTile(tile: Tile, scratch: string, settings: RasterWriteSettings): Omit<WrittenRaster, "name"> {
  const { raster, metadata, content } = tile;
  const driver = driverNamed(settings.driver || metadata.get("driver") || metadata.get("format") || "GTiff");
  const ending = settings.ending ?? extensionFor(driver);
  const folder = randomId();
  const place = join(scratch, folder);
  const path = join(place, `tile${ending}`);
  fs.mkdirSync(place);

  // Other programs do not know a CRS in a tag, so it goes to a side file.
  const needsEncoding = isTiff(driver) && (STORAGE_KEYS.some((key) => metadata.has(key)) || raster.taggedCrs !== "");
  const isAsWanted = raster.driver === driver && !needsEncoding;
  if (isAsWanted && (typeof content !== "string" || raster.bandCount === 0)) tile.copyTo(path);
  else encodeInto(path, tile, driver);

  const entries = fs.readdirSync(place, { withFileTypes: true });
  const endings = entries.map(({ name }) => name.slice("tile".length)).sort();
  const isPlain = endings.includes(ending) && entries.every((entry) => entry.isFile() && entry.name.startsWith("tile"));
  if (!isPlain || driver === "VRT") {
    throw new InputError(`${driver} does not keep a raster in a file of its own. Choose another driver.`);
  }
  return { folder, ending, sideEndings: endings.filter((other) => other !== ending) };
}

function encodeInto(path: string, { raster, metadata, cellid }: Tile, driver: string): void {
  const tags = [...metadata, ...(cellid === null ? [] : [["CELL", cellid]])];
  const crs = raster.taggedCrs === "" ? [] : ["-a_srs", raster.crs];
  using tagged = translate(raster, [...crs, ...tags.flatMap(([key, value]) => ["-mo", `RASTERX_${key}=${value}`])]);
  writeCopy(tagged, driver, path, creationOptions(raster, driver, metadata), true);
}
