/** Where an output goes, and what is there now. */

import { createHash } from "node:crypto";
import { basename, resolve } from "node:path";
import type {
  FoundPath,
  FoundTarget,
  NamePattern,
  PathSettings,
  TargetSettings,
} from "../../client/catalogue/stages.js";
import { InputError } from "../input-error.js";
import { childOf } from "../stores/location.js";
import { isInStore } from "../stores/stores.js";
import { inLanes, type Store } from "./store.js";
import { shownPath, storeOf } from "./stores.js";
import { explaining, writeError } from "./write-error.js";

const KNOWN_ENDING = /\.(gpkg|geojson|shp|shp\.zip|gdb|gdb\.zip|pmtiles|parquet)$/i;

/** What a save path means: `fileName` inside it, else a folder's own name inside it, else the path itself. */
export async function targetPath(settings: TargetSettings): Promise<string> {
  const { fileName, extension } = settings;
  const path = shownPath(settings.path);
  if (fileName !== undefined) {
    if (fileName === basename(fileName) && !/^\.{0,2}$/.test(fileName))
      return complete(childOf(path, fileName), settings);
    throw new InputError(`fileName is "${fileName}", but must be a file's name with no folder.`);
  }
  // A geodatabase is a folder, but not one to write into.
  if (extension.startsWith(".gdb") && /\.gdb\/*$/i.test(path)) return complete(path.replace(/\/+$/, ""), settings);
  const isFolder = path.endsWith("/") || (await explaining(path, () => storeOf(path).find(path)))?.kind === "folder";
  return complete(isFolder ? childOf(path, nameOf(path)) : path, settings);
}

/** The root of Azure's container has the container's name. */
const nameOf = (folder: string): string =>
  basename(isInStore(folder) ? folder.replace(/^([^/]*\/\/[^/]*)@[^/]*\/*$/, "$1") : resolve(folder));

/** Adds the part of the extension that is missing. A name that ends in .zip is whole for any zipped format. */
function complete(file: string, { extension, noun }: TargetSettings): string {
  const endsIn = (ending: string): boolean => file.toLowerCase().endsWith(ending.toLowerCase());
  if (endsIn(extension)) return file;
  const lastDot = extension.lastIndexOf(".");
  if (lastDot > 0 && endsIn(extension.slice(0, lastDot))) return file + extension.slice(lastDot);
  const ending = KNOWN_ENDING.exec(file)?.[0];
  if (ending) throw new InputError(`${file} ends in ${ending}, but it would be ${noun}. Name it ${extension}.`);
  return extension.endsWith(".zip") && endsIn(".zip") ? file : file + extension;
}

export async function findTarget(settings: TargetSettings): Promise<FoundTarget> {
  const path = await targetPath(settings);
  const store = storeOf(path);
  return explaining(path, async () => ({
    path,
    exists: (await store.find(path)) !== undefined,
    obstacle: (await obstacleAt(store, path, settings.owns))?.message,
  }));
}

/** Why a file, or a folder of the files that `owns` matches, may not replace what is at a path. */
export async function obstacleAt(store: Store, path: string, owns?: NamePattern): Promise<InputError | undefined> {
  const kind = (await store.find(path))?.kind;
  if (kind === undefined) return undefined;
  if (owns === undefined) return kind === "folder" ? writeError(path, "EISDIR") : undefined;
  if (kind === "file") return writeError(path, "ENOTDIR");
  const owned = wholeName(owns);
  const other = (await store.files(path)).find((name) => !owned.test(name));
  if (other === undefined) return undefined;
  return new InputError(
    `Cannot write ${path}: that folder holds ${other}, which is not part of such an output and would be lost. ` +
      "Move it, or choose another path.",
  );
}

export function findPath({ path: given, pattern, depth = 1, isVersioned }: PathSettings): Promise<FoundPath> {
  const path = shownPath(given);
  const store = storeOf(path);
  return explaining(path, async () => {
    const kind = (await store.find(path))?.kind ?? "absent";
    const names = kind === "folder" ? namesMatching(pattern, await store.files(path, depth)) : [];
    return { path, kind, names, version: isVersioned ? await versionOf(store, path, names) : undefined };
  });
}

const wholeName = (pattern: NamePattern): RegExp => new RegExp(`^(?:${pattern})$`);

export function namesMatching(pattern: NamePattern, names: readonly string[]): string[] {
  const wanted = wholeName(pattern);
  return names.filter((name) => wanted.test(name));
}

/** Changes when any of the files does. */
export async function versionOf(store: Store, folder: string, names: readonly string[]): Promise<string> {
  const entries = await inLanes(store, names, (name) => store.find(`${folder}/${name}`));
  return createHash("sha256")
    .update(JSON.stringify([names, entries]))
    .digest("hex");
}
