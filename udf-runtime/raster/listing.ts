/** Finds the raster files that paths stand for. None is opened. */

import { SIDE_FILE_ENDINGS } from "../../client/catalogue/raster-files.js";
import { InputError } from "../input-error.js";
import { absolute } from "../stores/location.js";
import { extensionOf } from "../vector/files/file-names.js";
import { expandPath } from "../vector/files/path-expansion.js";
import { fileSource, type Source } from "../vector/files/source.js";

export interface RasterFilter {
  /** Must match from the start of the absolute path. */
  readonly filterRegex?: string;
  /** What a folder's files must end in. Without them all are taken, since GRIB files often have no extension. */
  readonly endings?: readonly string[];
}

/** Each path is a file, a folder or a pattern. The files come in that order and then sorted, with absolute paths. */
export async function listRasters(paths: readonly string[], filter: RasterFilter = {}): Promise<Source[]> {
  const { filterRegex = ".*", endings = [] } = filter;
  const wanted = fromTheStart(filterRegex);
  const files: string[] = [];
  for (const given of paths) {
    const found = (await expandPath(given, endings)).filter((file) => !SIDE_FILE_ENDINGS.includes(extensionOf(file)));
    if (found.length === 0) throw new InputError(`${given}: has only side files, which describe a raster. Give that.`);
    for (const file of found) files.push(absolute(file));
  }
  const sources: Source[] = [];
  for (const file of files) if (wanted.test(file)) sources.push(await fileSource(file));
  if (sources.length > 0) return sources;
  throw new InputError(
    `no file matches filterRegex "${filterRegex}". It must match from the start of a path such as ${files[0]}.`,
  );
}

function fromTheStart(pattern: string): RegExp {
  // JavaScript lacks this way of ignoring case.
  const flags = pattern.startsWith("(?i)") ? "is" : "s";
  try {
    return new RegExp(`^(?:${new RegExp(pattern.replace(/^\(\?i\)/, "")).source})`, flags);
  } catch {
    throw new InputError(`option filterRegex must be a regular expression, such as .*\\.tif$, not "${pattern}".`);
  }
}
