/**
 * The hidden folder in which one write's tasks make its output. Its heartbeat is its own time on a disk, and elsewhere
 * that of a file in it.
 */

import fs from "node:fs";
import { basename, dirname } from "node:path";
import { SCRATCH_FOLDER, type ScratchSettings } from "../../client/catalogue/stages.js";
import { isInStore } from "../stores/stores.js";
import { ifPossible, randomId } from "./disk.js";
import { isSilent } from "./heartbeat.js";
import { attempted, type Entry, type Store } from "./store.js";
import { shownPath, storeForWriting, storeOf } from "./stores.js";
import { explaining } from "./write-error.js";

const SCRATCH_ID = /^[0-9a-f]{24}$/;
const BEAT = ".beat";

/** Stores limit how often one file is written, and many tasks may start together. */
const FRESH_MS = 20_000;

/** Runs a task's work with the scratch made and its heartbeat going, and explains the file system's failures. */
export async function attendScratch<Result>(
  { scratch, target }: ScratchSettings,
  work: (folder: string, store: Store) => Promise<Result>,
): Promise<Result> {
  return explaining(shownPath(target), async () => {
    const folder = checked(scratch);
    const isNew = (await lastBeat(storeOf(folder), folder)) === undefined;
    const store = storeForWriting(folder);
    const heart = store.kind === "disk" ? folder : `${folder}/${BEAT}`;
    if (store.kind !== "disk") await beat(store, heart);
    const stop = store.keepAlive(heart);
    try {
      if (isNew) await attempted(reclaim(store, folder));
      return await work(folder, store);
    } finally {
      await stop();
    }
  });
}

export async function touchScratch(scratch: string): Promise<void> {
  const folder = checked(scratch);
  const store = storeOf(folder);
  if (await store.find(`${folder}/${BEAT}`)) await store.touch(`${folder}/${BEAT}`);
  else if (!isInStore(folder)) ifPossible(() => fs.utimesSync(folder, new Date(), new Date()));
}

/** A lock that a killed task of the write left goes too, so that no other write waits for it to lapse. */
export async function discardScratch(scratch: string): Promise<void> {
  const folder = checked(scratch);
  const store = storeOf(folder);
  const all = dirname(folder);
  await attempted(remove(store, folder));
  for (const name of await store.children(all)) {
    if (name.endsWith(`.${basename(folder)}.lock`)) await store.remove(`${all}/${name}`);
  }
  await store.prune(all, dirname(all));
}

function checked(scratch: string): string {
  const folder = shownPath(scratch);
  if (SCRATCH_ID.test(basename(folder)) && basename(dirname(folder)) === SCRATCH_FOLDER) return folder;
  throw new Error(`${scratch} is not a scratch folder.`);
}

const lastBeat = async (store: Store, folder: string): Promise<Entry | undefined> =>
  (await store.find(`${folder}/${BEAT}`)) ?? store.find(folder);

/** It may fail because another task is writing the same file. */
async function beat(store: Store, path: string): Promise<void> {
  const last = await store.find(path);
  if (last && Math.abs(Date.now() - last.modified) < FRESH_MS) return;
  try {
    await store.touch(path);
  } catch (error) {
    if (!(await store.find(path))) throw error;
  }
}

/** The time is that of this write's own heartbeat, so a machine whose clock is wrong takes nothing that is alive. */
async function reclaim(store: Store, own: string): Promise<void> {
  const all = dirname(own);
  const others = (await store.children(all)).filter((name) => SCRATCH_ID.test(name) && name !== basename(own));
  for (const name of others) {
    const [theirs, mine] = [await lastBeat(store, `${all}/${name}`), await lastBeat(store, own)];
    if (theirs && mine && isSilent(theirs.modified, mine.modified)) await attempted(remove(store, `${all}/${name}`));
  }
}

/** On a disk it is renamed first, so that a task that is still running finds all of it or none. */
async function remove(store: Store, folder: string): Promise<void> {
  const doomed = `${dirname(folder)}/${randomId()}`;
  const isOnDisk = !isInStore(folder) && !(await store.find(`${folder}/${BEAT}`));
  await store.remove(isOnDisk && ifPossible(() => fs.renameSync(folder, doomed)) ? doomed : folder);
}
