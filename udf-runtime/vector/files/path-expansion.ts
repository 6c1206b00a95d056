import { realpath, stat } from "node:fs/promises";
import picomatch from "picomatch";
import { InputError } from "../../input-error.js";
import { childOf, localPath } from "../../stores/location.js";
import { storeView } from "../../stores/store-view.js";
import { isInStore } from "../../stores/stores.js";
import { extensionOf, withoutExtension } from "./file-names.js";
import { missing, onFile } from "./source.js";
import { namesIn } from "./storage.js";

const WILDCARD = /[*?[{]/;

/**
 * The files that a file name, a folder or a pattern stands for, in sorted order. A folder gives those with one of the
 * `extensions`. So does a pattern, unless none of its matches has one. With no `extensions`, every file counts.
 */
export async function expandPath(given: string, extensions: readonly string[]): Promise<string[]> {
  const path = !isInStore(given) && (await kindOf(given)) === "absent" ? localPath(given) : given;
  const exists = (await kindOf(path)) !== "absent";
  if (!exists && !WILDCARD.test(path)) throw missing(path);
  const root = (isInStore(path) ? /^.+?:\/\/[^/]*/ : /^([a-z]:)?\//i).exec(path)?.[0] ?? "";
  const segments = path
    .slice(root.length)
    .split("/")
    .filter((segment) => segment !== "");
  const matches = exists ? [path] : await matching(root || ".", segments, []);
  if (matches.length === 0) throw new InputError(`${path}: nothing matches this pattern where Spark runs.`);

  const files = new Set<string>();
  const others: string[] = [];
  for (const match of matches) {
    const isFolder = await isWalked(match, extensions);
    for (const file of isFolder ? await filesUnder(match, extensions, []) : [match.replace(/\/+$/, "")]) {
      if (extensions.length === 0 || extensions.includes(extensionOf(file))) files.add(file);
      else if (!isFolder) others.push(file);
    }
  }
  if (files.size > 0) return [...files];
  if (others.length > 0) return others;
  if (extensions.length === 0) throw new InputError(`${path}: holds no files. Check the path.`);
  throw new InputError(`${path}: holds no file that ends in ${extensions.join(", ")}. Check the path and the format.`);
}

async function kindOf(path: string): Promise<"absent" | "folder" | "file"> {
  if (isInStore(path)) {
    const entry = storeView().entry(path);
    return entry ? (entry.isFolder ? "folder" : "file") : "absent";
  }
  const kind = stat(path).then(
    (stats) => (stats.isDirectory() ? "folder" : "file"),
    (error: NodeJS.ErrnoException): "absent" => {
      if (error.code === "ENOENT" || error.code === "ENOTDIR" || error.code === "ENAMETOOLONG") return "absent";
      throw error;
    },
  );
  return onFile(path, kind);
}

/** A geodatabase is a folder, but to its readers one file. */
async function isWalked(path: string, extensions: readonly string[]): Promise<boolean> {
  return (await kindOf(path)) === "folder" && !(extensionOf(path) === ".gdb" && extensions.includes(".gdb"));
}

function isHidden(name: string): boolean {
  return name.startsWith(".") || name.startsWith("_");
}

const realPathOf = async (folder: string): Promise<string> =>
  isInStore(folder) ? folder : onFile(folder, realpath(folder));

/** `above` holds the real paths of the folders being walked, so that a link back to one of them ends the walk. */
async function filesUnder(folder: string, extensions: readonly string[], above: readonly string[]): Promise<string[]> {
  const real = await realPathOf(folder);
  if (above.includes(real)) return [];
  const found: string[][] = [];
  for (const name of await namesIn(folder)) {
    if (isHidden(name)) continue;
    const path = childOf(folder, name);
    found.push((await isWalked(path, extensions)) ? await filesUnder(path, extensions, [...above, real]) : [path]);
  }
  return found.flat();
}

async function matching(base: string, segments: readonly string[], above: readonly string[]): Promise<string[]> {
  if (segments.length === 0) return [base];
  if ((await kindOf(base)) !== "folder") return [];
  const [segment, ...rest] = segments;
  if ((await kindOf(childOf(base, segment))) !== "absent") return matching(childOf(base, segment), rest, above);
  if (!WILDCARD.test(segment)) return [];

  const names = (await namesIn(base)).filter((name) => !isHidden(name) || isHidden(segment));
  const found: string[][] = [];
  if (segment === "**") {
    if (rest.length === 0) return [base];
    const real = await realPathOf(base);
    if (above.includes(real)) return [];
    found.push(await matching(base, rest, above));
    for (const name of names) found.push(await matching(childOf(base, name), segments, [...above, real]));
    return found.flat().sort();
  }
  const isMatch = picomatch(segment.replace(/[()|]/g, "\\$&"), { dot: true, nonegate: true, posix: true });
  for (const name of names) {
    if (!isMatch(name) && !isMatch(withoutExtension(name) + extensionOf(name))) continue;
    found.push(await matching(childOf(base, name), rest, above));
  }
  return found.flat();
}
