import { extname } from "node:path";

/** In lower case, with its dot. */
export function extensionOf(path: string): string {
  return extname(path).toLowerCase();
}

export function withoutExtension(path: string): string {
  return path.slice(0, path.length - extname(path).length);
}
