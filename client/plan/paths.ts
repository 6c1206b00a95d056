import { isAbsolute, resolve } from "node:path";

const HAS_SCHEME = /^[a-z][a-z0-9+.-]+:/i;

/** How a user's path is spelled for a server. */
export interface Paths {
  exact(path: string): string;
  /** For Spark's own readers, which take every path as a pattern. */
  pattern(path: string): string;
}

/** A remote server has its own disk and its own working folder. */
export const remotePaths: Paths = { exact: (path) => path, pattern: (path) => path };

const isRelative = (path: string): boolean => !isAbsolute(path) && !HAS_SCHEME.test(path);

/** The embedded server shares this disk, but not this process's working folder. */
export const localPaths: Paths = {
  exact: (path) => (isRelative(path) ? resolve(path) : path),
  pattern: (path) => (isRelative(path) ? resolve(process.cwd().replace(/[*?[\]{}]/g, "\\$&"), path) : path),
};
