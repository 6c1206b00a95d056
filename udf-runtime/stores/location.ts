import { join, resolve, sep } from "node:path";
import { InputError } from "../input-error.js";
import { isInStore } from "./stores.js";

/** A path on this machine's file system. A `file:` prefix is allowed, and the rest is taken literally. */
export function localPath(path: string, separator: string = sep): string {
  const scheme = /^([a-z][a-z0-9+.-]+):\//i.exec(path)?.[1];
  if (scheme !== undefined && scheme.toLowerCase() !== "file") {
    throw new InputError(
      `${path}: ${scheme}: addresses are not supported. Give a path that is mounted where Spark runs.`,
    );
  }
  const bare = path.replace(/^file:(\/\/(localhost)?(?=\/))?/i, "");
  // An address has a slash before the drive.
  return separator === "/" ? bare : slashed(bare, separator).replace(/^\/(?=[a-z]:)/i, "");
}

/** The client and the stages take paths apart at `/`, which Windows accepts too. */
export const slashed = (path: string, separator: string = sep): string => path.replaceAll(separator, "/");

export const childOf = (folder: string, name: string): string =>
  isInStore(folder) ? `${folder.replace(/\/+$/, "")}/${name}` : slashed(join(folder, name));

export const absolute = (path: string): string => (isInStore(path) ? path : slashed(resolve(path)));
