import { existsSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { InputError } from "../input-error.js";
import { localPath } from "../local-path.js";

const OTHER_FORMATS = /\.(gpkg|geojson|shp|shp\.zip|gdb|gdb\.zip)$/i;

/** The archive that a save path means: `fileName` inside it, else a folder's own name inside it, else the path itself. */
export function archivePath(given: string, fileName: string | undefined): string {
  const path = localPath(given);
  if (fileName !== undefined && (fileName !== basename(fileName) || /^\.{0,2}$/.test(fileName))) {
    throw new InputError(`fileName is "${fileName}", but must be a file's name with no folder.`);
  }
  const isFolder = path.endsWith("/") || (existsSync(path) && statSync(path).isDirectory());
  const file = fileName !== undefined || isFolder ? join(path, fileName ?? basename(resolve(path))) : path;
  const ending = OTHER_FORMATS.exec(file)?.[0];
  if (ending) throw new InputError(`${file} ends in ${ending}, but it would be a PMTiles archive. Name it .pmtiles.`);
  return /\.pmtiles$/i.test(file) ? file : `${file}.pmtiles`;
}
