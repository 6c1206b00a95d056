/** What is asked of a file in one step, by its absolute path or its address in an object store. */

import { closeSync, existsSync, openSync, readdirSync, readFileSync, readSync } from "node:fs";
import { storeView, unlessDenied } from "./store-view.js";
import { isInStore } from "./stores.js";

export const exists = (path: string): boolean =>
  isInStore(path) ? unlessDenied(() => storeView().entry(path)) !== undefined : existsSync(path);

/** Fewer bytes only where the file has fewer. */
export function headOf(path: string, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  if (isInStore(path)) return bytes.subarray(0, storeView().open(path)(bytes, 0));
  const descriptor = openSync(path, "r");
  try {
    return bytes.subarray(0, readSync(descriptor, bytes, 0, length, 0));
  } finally {
    closeSync(descriptor);
  }
}

export const contentOf = (path: string): Buffer =>
  isInStore(path) ? headOf(path, storeView().entry(path)?.size ?? 0) : readFileSync(path);

/** Undefined for a folder that may not be listed. */
export function namesIn(folder: string): string[] | undefined {
  if (isInStore(folder)) return unlessDenied(() => storeView().list(folder))?.map(({ name }) => name);
  try {
    return readdirSync(folder);
  } catch {
    return undefined;
  }
}
