import { SCRATCH_FOLDER } from "../../client/catalogue/stages.js";
import { storeOf } from "../../client/catalogue/stores.js";
import { askSoon, keepWriting, listObjects, type Entry as ObjectEntry, Upload } from "../stores/stores.js";
import { downloadFile, streamObject, uploadFile } from "../stores/transfer.js";
import { type Entry, inLanes, type Store } from "./store.js";

/** The most that S3 copies by itself in one request. */
const MAX_COPY_BYTES = 5e9;

/** The object store that `address` is in. */
export class ObjectStore implements Store {
  readonly kind: "atomic" | "sequential";
  readonly lanes = 16;

  constructor(address: string) {
    // Azure empties a file when an upload to it begins.
    this.kind = storeOf(address) === "azure" ? "sequential" : "atomic";
  }

  async find(path: string): Promise<Entry | undefined> {
    const found = await askSoon<ObjectEntry | null>("stat", path);
    return found
      ? { kind: found.isFolder ? "folder" : "file", size: found.size, modified: found.modifiedMs }
      : undefined;
  }

  async children(folder: string): Promise<string[]> {
    return listObjects(folder).map(({ name }) => name);
  }

  async files(folder: string, depth = Number.POSITIVE_INFINITY): Promise<string[]> {
    const isWanted = (steps: string[]): boolean => steps.length <= depth && !steps.includes(SCRATCH_FOLDER);
    return listObjects(folder, { recursive: depth > 1 })
      .filter(({ isFolder, name }) => !isFolder && isWanted(name.split("/")))
      .map(({ name }) => name);
  }

  async touch(path: string): Promise<void> {
    new Upload(path).finish();
  }

  keepAlive(path: string): () => Promise<void> {
    const stop = keepWriting(path);
    return async () => stop();
  }

  async upload(local: string, path: string): Promise<void> {
    uploadFile(local, path);
  }

  async fetch(path: string, spare: string): Promise<string> {
    downloadFile(path, spare);
    return spare;
  }

  async copy(from: string, to: string): Promise<void> {
    const found = await this.find(from);
    if (found?.kind === "folder") {
      // A geodatabase cannot be opened without its first table, which so comes last.
      const names = await this.files(from);
      const copy = (name: string): Promise<void> => this.copy(`${from}/${name}`, `${to}/${name}`);
      await inLanes(this, names.slice(1), copy);
      await inLanes(this, names.slice(0, 1), copy);
    } else if (found && found.size > MAX_COPY_BYTES) streamObject(from, to);
    else await askSoon("copy", to, { from });
  }

  async move(from: string, to: string): Promise<void> {
    await this.copy(from, to);
    await this.remove(from);
  }

  moveToFreeName(from: string, to: string): Promise<void> {
    return this.move(from, to);
  }

  async remove(path: string): Promise<void> {
    await askSoon("remove", path);
  }

  /** pyarrow removes a folder's marker only with all that is under it, which may by then hold another write's lock. */
  async prune(): Promise<void> {}
}
