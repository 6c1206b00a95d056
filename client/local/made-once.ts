import { readdirSync, statSync } from "node:fs";
import { mkdtemp, rename, rm, rmdir } from "node:fs/promises";
import { dirname, join } from "node:path";
import { removeLeftovers, withFolderLock } from "./folder-lock.js";

/**
 * Makes a file or folder of the cache unless it is there. `make` gets an empty folder, and gives the path in it that is
 * to become the target. So a target that exists is whole, unless it is an empty folder, which only holds its place.
 */
export async function madeOnce(
  target: string,
  onWait: () => void,
  make: (work: string) => Promise<string>,
): Promise<string> {
  if (isMade(target)) return target;
  const folder = dirname(target);
  await withFolderLock(folder, onWait, async () => {
    if (isMade(target)) return;
    await removeLeftovers(folder, "partial-");
    const work = await mkdtemp(join(folder, "partial-"));
    try {
      const made = await make(work);
      // Windows renames nothing over a folder, even an empty one.
      if (process.platform === "win32") await rmdir(target).catch(() => {});
      await rename(made, target);
    } finally {
      await rm(work, { recursive: true, force: true });
    }
  });
  return target;
}

function isMade(target: string): boolean {
  try {
    return statSync(target).isFile() || readdirSync(target).length > 0;
  } catch {
    return false;
  }
}
