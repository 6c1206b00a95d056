import { localPath } from "../stores/location.js";
import { isInStore } from "../stores/stores.js";
import { MountedStore } from "./mounted-store.js";
import { ObjectStore } from "./object-store.js";
import type { Store } from "./store.js";

/** A path as stores take it and messages show it. */
export const shownPath = (path: string): string => (isInStore(path) ? path : localPath(path));

/** For looking and removing. */
export const storeOf = (path: string): Store => (isInStore(path) ? new ObjectStore(path) : new MountedStore());

/** For writing in a folder, which it makes if that is on this machine. */
export const storeForWriting = (folder: string): Store =>
  isInStore(folder) ? new ObjectStore(folder) : MountedStore.probing(folder);
