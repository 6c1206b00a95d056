/** What the readers ask of files, whether on a disk or in an object store. */

import { readSync } from "node:fs";
import { open, readdir } from "node:fs/promises";
import { storeView } from "../../stores/store-view.js";
import { isInStore } from "../../stores/stores.js";
import { fileSource, onFile, stampOf } from "./source.js";

/** In sorted order. */
export async function namesIn(folder: string): Promise<string[]> {
  if (isInStore(folder))
    return [
      ...new Set(
        storeView()
          .list(folder)
          .map(({ name }) => name),
      ),
    ];
  return (await onFile(folder, readdir(folder))).sort();
}

export interface OpenFile {
  /** Says how many bytes it read, which may be fewer than there are. */
  read(into: Buffer, position: number): Promise<number>;
  readSync(into: Buffer, position: number): number;
  /** As it is now. */
  stamp(): Promise<string>;
  close(): Promise<void>;
}

export async function openFile(path: string): Promise<OpenFile> {
  if (isInStore(path)) return openObject(path);
  const file = await onFile(path, open(path));
  return {
    read: async (into, position) => (await onFile(path, file.read(into, 0, into.length, position))).bytesRead,
    readSync: (into, position) => readSync(file.fd, into, 0, into.length, position),
    stamp: async () => stampOf(await onFile(path, file.stat())),
    close: () => file.close(),
  };
}

/** The host checks at the end of an exchange that no object has changed. */
async function openObject(address: string): Promise<OpenFile> {
  const { stamp } = await fileSource(address);
  const read = storeView().open(address);
  return {
    read: async (into, position) => read(into, position),
    readSync: read,
    stamp: async () => stamp,
    close: async () => {},
  };
}
