import { InputError } from "../input-error.js";

/** A path on this machine's file system. A `file:` prefix is allowed, and the rest is taken literally. */
export function localPath(path: string): string {
  const scheme = /^([a-z][a-z0-9+.-]+):\//i.exec(path)?.[1];
  if (scheme !== undefined && scheme.toLowerCase() !== "file") {
    throw new InputError(
      `${path}: ${scheme}: addresses are not supported. Give a path that is mounted where Spark runs.`,
    );
  }
  return path.replace(/^file:(\/\/(localhost)?(?=\/))?/i, "");
}
