import type { Stats } from "node:fs";
import { stat } from "node:fs/promises";
import { InputError } from "../../input-error.js";
import { storeView } from "../../stores/store-view.js";
import { isInStore, StoreError } from "../../stores/stores.js";

/** The bytes of a file or of a zip member, as plain data that another process can open. */
export interface Source {
  /** What messages call it. */
  name: string;
  path: string;
  /** The file's size and time of change when it was listed. */
  stamp: string;
  /** After inflating, but before any change of encoding. */
  size: number;
  member?: { offset: number; storedSize: number; deflated: boolean; crc: number };
  /** Set for text that is not UTF-8. It is read as UTF-8, and positions count the bytes of that. */
  encoding?: string;
}

export async function fileSource(path: string): Promise<Source> {
  const stats = await statsOf(path);
  if (!stats.isFile()) throw new InputError(`${path}: is not a regular file. Save the data to a file first.`);
  return { name: path, path, stamp: stampOf(stats), size: stats.size };
}

export async function statsOf(path: string): Promise<Pick<Stats, "size" | "mtimeMs" | "isFile" | "isDirectory">> {
  if (!isInStore(path)) return onFile(path, stat(path));
  const entry = storeView().entry(path);
  if (!entry) throw missing(path);
  const { size, modifiedMs, isFolder } = entry;
  return { size, mtimeMs: modifiedMs, isFile: () => !isFolder, isDirectory: () => isFolder };
}

export function stampOf(stats: { size: number; mtimeMs: number }): string {
  return `${stats.size}@${Math.floor(stats.mtimeMs)}`;
}

export function isSeekable(source: Source): boolean {
  return source.encoding === undefined && !source.member?.deflated;
}

export function changed(source: Source): InputError {
  return new InputError(`${source.path}: the file changed while it was being read. Load it again.`);
}

/** Words the failure of an operation on `path`. */
export async function onFile<T>(path: string, operation: Promise<T>): Promise<T> {
  try {
    return await operation;
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (syscall === undefined) throw error;
    if (code === "ENOENT") throw missing(path);
    if (code === "EACCES" || code === "EPERM") {
      throw new InputError(`${path}: permission denied. The user that Spark runs as must be able to read it.`);
    }
    throw new InputError(`${path}: cannot be read (${code}).`);
  }
}

export function missing(path: string): InputError {
  if (isInStore(path)) return new StoreError(path, "missing");
  return new InputError(`${path}: no such file or folder. The path must exist where Spark runs.`);
}
