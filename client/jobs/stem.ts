import { basename, resolve } from "node:path";

/** A file's name without its extensions, or the name of a pattern's folder. */
export function stem(path: string): string {
  const literal = path.replace(/[^/\\]*[*?].*$/, "");
  return basename(resolve(literal)).replace(/(\.(shp|shz|zip|(geo|nd)?json\w*|pmtiles))+$/i, "") || "layer";
}
