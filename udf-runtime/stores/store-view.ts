/** What one exchange has seen of the stores. Readers ask the same things often, and each request is a round trip. */

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, extname, join, posix } from "node:path";
import { InputError } from "../input-error.js";
import { BlockCache } from "./block-cache.js";
import { type Entry, listObjects, type NamedEntry, StoreError, statObject } from "./stores.js";
import { downloadFile } from "./transfer.js";

const MOST_COPIES = 4;

/** As Hadoop spells it, with no empty or dotted parts. */
const plain = (address: string): string =>
  address.replace(/^(.+?:\/\/[^/]*)(.*)$/s, (_, root, key) => root + posix.normalize(`${key}/`).slice(0, -1));

class StoreView {
  private readonly entries = new Map<string, Entry | undefined>();
  private readonly listings = new Map<string, readonly NamedEntry[]>();
  private readonly blocks = new BlockCache();
  private readonly wereRead = new Set<string>();
  /** Paths on this machine by their addresses, with the oldest first. */
  readonly copies = new Map<string, string>();

  entry(address: string): Entry | undefined {
    const key = plain(address);
    if (!this.entries.has(key) && !this.listings.has(posix.dirname(key))) this.entries.set(key, statObject(key));
    return this.entries.get(key);
  }

  list(folder: string): readonly NamedEntry[] {
    const key = plain(folder);
    const known = this.listings.get(key);
    if (known) return known;
    const listed = listObjects(key);
    for (const entry of listed)
      if (!this.entries.has(`${key}/${entry.name}`)) this.entries.set(`${key}/${entry.name}`, entry);
    this.listings.set(key, listed);
    return listed;
  }

  /** Gives a function that fills an array from a position on, and says how many bytes there were. */
  open(address: string): (into: Uint8Array, position: number) => number {
    const key = plain(address);
    const entry = this.entry(key);
    if (!entry) throw new StoreError(address, "missing");
    this.wereRead.add(key);
    return (into, position) => this.blocks.read(key, entry.size, into, position);
  }

  /** For a library that reads only from a disk. The copy is private, and lasts until a few more have been made. */
  copyOf(address: string): string {
    const known = this.copies.get(address);
    if (known) return known;
    this.removeCopies(MOST_COPIES - 1);
    try {
      const path = join(mkdtempSync(join(tmpdir(), "gbx-copy-")), `copy${extname(address)}`);
      this.copies.set(address, path);
      downloadFile(plain(address), path);
      return path;
    } catch (error) {
      const { code, syscall } = error as NodeJS.ErrnoException;
      throw syscall ? new InputError(`${address}: cannot be copied to a worker's temporary folder (${code}).`) : error;
    }
  }

  /** Each range is a request of its own, so an object that was replaced meanwhile would be read as a mixture. */
  checkUnchanged(): void {
    for (const address of this.wereRead) {
      const [before, now] = [this.entries.get(address), statObject(address)];
      if (before?.size !== now?.size || before?.modifiedMs !== now?.modifiedMs)
        throw new StoreError(address, "changed");
    }
  }

  removeCopies(kept = 0): void {
    for (const [address, path] of this.copies) {
      if (this.copies.size <= kept) return;
      rmSync(dirname(path), { recursive: true, force: true });
      this.copies.delete(address);
    }
  }
}

let current: StoreView | undefined;

export function storeView(): StoreView {
  current ??= new StoreView();
  return current;
}

/** Before an exchange reports success. */
export const checkStores = (): void => current?.checkUnchanged();

/** After an exchange, since the next may have other credentials, or follow a write. */
export function forgetStores(): void {
  current?.removeCopies();
  current = undefined;
}

/** For a look at what may lie beside a file. One who may not list a bucket is refused such looks. */
export function unlessDenied<R>(look: () => R): R | undefined {
  try {
    return look();
  } catch (error) {
    if (error instanceof StoreError && error.failure === "denied") return undefined;
    throw error;
  }
}
