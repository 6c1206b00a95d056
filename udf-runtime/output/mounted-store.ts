import fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { SCRATCH_FOLDER } from "../../client/catalogue/stages.js";
import * as disk from "./disk.js";
import { startHeartbeat } from "./heartbeat.js";
import type { Entry, Store } from "./store.js";
import { systemCode } from "./write-error.js";

/** Databricks' mounts may feign a rename by copying. On macOS, `/Volumes` holds ordinary disks. */
const isDatabricks = (path: string): boolean => process.platform === "linux" && /^\/(Volumes|dbfs)\//.test(path);

/** A file system of this machine. */
export class MountedStore implements Store {
  readonly lanes = 1;

  /** One that is `sequential` asks the least, and so serves wherever the kind does not matter. */
  constructor(readonly kind: "disk" | "sequential" = "sequential") {}

  /** Makes a folder, and tries there what a disk must be able to do. */
  static probing(folder: string): MountedStore {
    despiteRemovals(() => makeFolder(folder));
    return new MountedStore(!isDatabricks(folder) && behavesAsDisk(folder) ? "disk" : "sequential");
  }

  /** A link that leads nowhere takes a name too. */
  async find(path: string): Promise<Entry | undefined> {
    const found = unlessAbsent(() => fs.statSync(path)) ?? unlessAbsent(() => fs.lstatSync(path));
    return found && { kind: found.isDirectory() ? "folder" : "file", size: found.size, modified: found.mtimeMs };
  }

  async children(folder: string): Promise<string[]> {
    return disk.entriesIn(folder).map(({ name }) => name);
  }

  async files(folder: string, depth?: number): Promise<string[]> {
    return disk.filesIn(folder, depth);
  }

  async touch(path: string): Promise<void> {
    inFolder(path, () => fs.writeFileSync(path, this.kind === "disk" ? "" : "\n"));
  }

  keepAlive(path: string): () => Promise<void> {
    const stop = startHeartbeat({ path, rewrites: this.kind === "sequential" });
    return async () => stop();
  }

  async upload(local: string, path: string): Promise<void> {
    try {
      inFolder(path, () => disk.copyInOrder(local, path));
    } catch (error) {
      disk.ifPossible(() => fs.unlinkSync(path));
      throw error;
    }
  }

  async fetch(path: string): Promise<string> {
    return path;
  }

  copy(from: string, to: string): Promise<void> {
    return this.upload(from, to);
  }

  async move(from: string, to: string): Promise<void> {
    if (this.kind === "disk") return inFolder(to, () => fs.renameSync(from, to));
    if (!disk.isFolder(from)) await this.copy(from, to);
    // A geodatabase cannot be opened without its first table, which so comes last.
    else for (const name of disk.filesIn(from).reverse()) await this.copy(join(from, name), join(to, name));
    await this.remove(from);
  }

  async moveToFreeName(from: string, to: string): Promise<void> {
    if (this.kind === "sequential" || disk.isFolder(from)) return this.move(from, to);
    inFolder(to, () => disk.renameToFreeName(from, to));
  }

  async remove(path: string): Promise<void> {
    fs.rmSync(path, { recursive: true, force: true, maxRetries: 2 });
  }

  async prune(folder: string, base: string): Promise<void> {
    const inside = join(resolve(base), "/");
    let empty = resolve(folder);
    while (empty.startsWith(inside) && disk.ifPossible(() => unlessAbsent(() => fs.rmdirSync(empty)))) {
      if (empty === dirname(empty)) return;
      empty = dirname(empty);
    }
  }
}

function behavesAsDisk(folder: string): boolean {
  const [first, second] = [disk.randomId(), disk.randomId()].map((name) => join(folder, name));
  try {
    // If this much fails, nothing can be written, and the cause is what the user needs.
    fs.writeFileSync(first, "ab");
    return disk.ifPossible(() => {
      disk.withOpen(first, "r+", (descriptor) => disk.writeAll(descriptor, Buffer.from("c"), 1));
      fs.renameSync(first, second);
      fs.utimesSync(second, 1e9, 1e9);
      if (fs.statSync(second).mtimeMs !== 1e12 || fs.readFileSync(second, "utf8") !== "ac") throw new Error();
    });
  } finally {
    for (const path of [first, second]) disk.ifPossible(() => fs.unlinkSync(path));
  }
}

/** Node's own recursive form reports a read-only or full disk as ENOENT. */
function makeFolder(folder: string): void {
  if (fs.existsSync(folder)) return;
  if (dirname(folder) !== folder) makeFolder(dirname(folder));
  try {
    fs.mkdirSync(folder);
  } catch (error) {
    if (systemCode(error) !== "EEXIST") throw error;
  }
  // Whoever may write beside it must be able to make a scratch too.
  if (basename(folder) === SCRATCH_FOLDER)
    disk.ifPossible(() => fs.chmodSync(folder, fs.statSync(dirname(folder)).mode));
}

function inFolder(path: string, write: () => void): void {
  despiteRemovals(() => {
    makeFolder(dirname(path));
    write();
  });
}

/** Another write may remove an empty folder between the steps. */
function despiteRemovals<Result>(work: () => Result, tries = 4): Result {
  try {
    return work();
  } catch (error) {
    if (tries === 1 || systemCode(error) !== "ENOENT") throw error;
    return despiteRemovals(work, tries - 1);
  }
}

function unlessAbsent<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (systemCode(error) === "ENOENT") return undefined;
    throw error;
  }
}
