import { basename, resolve } from "node:path";
import { PARQUET_ENDINGS } from "../catalogue/stages.js";
import { VECTOR_ENDINGS } from "../catalogue/vector-files.js";

const ENDINGS = [...Object.values(VECTOR_ENDINGS).flat(), ...PARQUET_ENDINGS, ".zip", ".pmtiles"];
const EXTENSIONS = new RegExp(`(${ENDINGS.map((ending) => `\\${ending}`).join("|")})+$`, "i");

/** A file's name without its extensions, or the name of a pattern's folder. */
export function stem(path: string): string {
  const literal = path.replace(/[^/\\]*[*?].*$/, "");
  return basename(resolve(literal)).replace(EXTENSIONS, "") || "layer";
}
