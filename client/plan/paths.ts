import nodePath, { type PlatformPath } from "node:path";
import { mountedPath } from "../catalogue/mounts.js";
import { GbxError } from "../errors.js";

const HAS_SCHEME = /^[a-z][a-z0-9+.-]+:/i;

/** How a user's path is spelled for a server. */
export interface Paths {
  /** For `gbx` formats, whose files the workers open themselves. */
  exact(path: string): string;
  /** For Spark's own writers and folders. */
  native(path: string): string;
  /** For Spark's own readers, which take every path as a pattern. */
  pattern(path: string): string;
}

/** A remote server has its own disk and its own working folder. */
export const remotePaths: Paths = { exact: (path) => path, native: (path) => path, pattern: (path) => path };

const isRelative = (path: string, system: PlatformPath): boolean => !system.isAbsolute(path) && !HAS_SCHEME.test(path);

/**
 * For a server that shares this disk, but not the working folder. Jobs take paths apart at `/`, so on Windows that
 * replaces the backslash. Hadoop does the same there, so no wildcard can be escaped, and `?` stands in for it.
 */
export function pathsOnDisk(system: PlatformPath, workingFolder: () => string): Paths {
  const from = (folder: () => string, path: string): string => {
    if (HAS_SCHEME.test(path)) return path;
    return (isRelative(path, system) ? system.resolve(folder(), path) : path).replaceAll(system.sep, "/");
  };
  const exact = (path: string): string => from(workingFolder, path);
  const literal = system.sep === "/" ? "\\$&" : "?";
  return { exact, native: exact, pattern: (path) => from(() => workingFolder().replace(/[*?[\]{}]/g, literal), path) };
}

export const localPaths: Paths = pathsOnDisk(nodePath, () => process.cwd());

/** Spark knows `dbfs:`, and the workers have the same files under the mounts `/Volumes` and `/dbfs`. */
export const databricksPaths: Paths = {
  ...remotePaths,
  exact(path) {
    if (isRelative(path, nodePath.posix)) {
      throw new GbxError(
        `${path}: on Databricks a relative path is on some worker's own disk. Use one such as ` +
          "/Volumes/catalog/schema/volume/name.",
      );
    }
    return mountedPath(path);
  },
};

/** The way back, for a file that a worker has found: Databricks does not let Spark itself read a mount. */
export const unmounted = (address: string): string => address.replace(/^file:\/+(?:dbfs\/|(?=Volumes\/))/, "dbfs:/");
