import { existsSync, statSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { InputError } from "../input-error.js";
import { localPath } from "../local-path.js";

const OTHER_FORMATS = /\.(gpkg|geojson|shp|shp\.zip|gdb|gdb\.zip)$/i;

/** The archive that a save path means: `fileName` inside it, else a folder's own name inside it, else the path itself. */
export function archivePath(given: string, fileName: string | undefined): string {
  const path = localPath(given);
  if (fileName !== undefined && (fileName !== basename(fileName) || /^\.{0,2}$/.test(fileName))) {
    throw new InputError(`fileName is "${fileName}", but must be a file's name with no folder.`);
  }
  const isFolder = existsSync(path) && statSync(path).isDirectory();
  const file = fileName !== undefined || isFolder ? join(path, fileName ?? basename(path)) : path;
  if (OTHER_FORMATS.test(file))
    throw new InputError(`${file} ends in ${extname(file)}, but it would be a PMTiles archive. Name it .pmtiles.`);
  return /\.pmtiles$/i.test(file) ? file : `${file}.pmtiles`;
}
