import { chmod, mkdir, readdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { GbxError } from "../errors.js";

/**
 * Makes a folder that only its owner can enter, and does some work there while no other process does. The lock of a
 * process that was killed lapses after ten seconds.
 */
export async function withFolderLock<T>(folder: string, onWait: () => void, work: () => Promise<T>): Promise<T> {
  await makePrivateFolder(folder);
  const release = await acquire(folder, onWait);
  try {
    return await work();
  } finally {
    // A lock that lapsed, as when the machine slept, is no longer ours to release.
    await release().catch(() => {});
  }
}

async function makePrivateFolder(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    await chmod(folder, 0o700);
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    const variable = process.env.GBX_STATE_DIR ? "GBX_CACHE_DIR and GBX_STATE_DIR" : "GBX_CACHE_DIR";
    throw new GbxError(`Cannot make the folder ${folder} (${code}). Point ${variable} at a folder you own.`, { cause });
  }
}

async function acquire(folder: string, onWait: () => void): Promise<() => Promise<void>> {
  // Loaded late: it installs signal handlers, which a program that finds its server running can do without.
  const { lock } = (await import("proper-lockfile")).default;
  for (let attempt = 0; ; attempt++) {
    try {
      return await lock(folder, { lockfilePath: join(folder, "lock"), update: 2000, onCompromised: () => {} });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ELOCKED") throw error;
    }
    if (attempt === 0) onWait();
    await sleep(100);
  }
}

/** Removes what earlier holders of the lock left under a prefix. What is still in use stays for the next time. */
export async function removeLeftovers(folder: string, prefix: string): Promise<void> {
  for (const name of await readdir(folder)) {
    if (name.startsWith(prefix)) await rm(join(folder, name), { recursive: true, force: true }).catch(() => {});
  }
}
