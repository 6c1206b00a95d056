/**
 * Object stores as one of GDAL's virtual file systems. GDAL's own network access stays off, and it reads through the
 * same layer, with the same credentials, as the other readers.
 */

import { STAT_LAYOUTS } from "../../client/catalogue/gdal.js";
import { storeView, unlessDenied } from "../stores/store-view.js";
import { type Build, ffi } from "./builds.js";
import { cFunctions, type Pointer } from "./library.js";
import { memoryAt } from "./memory.js";

const PREFIX = "/vsigbx/";

const SIGNATURES = {
  VSIAllocFilesystemPluginCallbacksStruct: ["pointer"],
  VSIFreeFilesystemPluginCallbacksStruct: ["void", "pointer"],
  VSIInstallPluginHandler: ["int", "pointer", "pointer"],
  CPLStrdup: ["pointer", "text"],
  CSLTokenizeString2: ["pointer", "text", "text", "int"],
  CPLSetThreadLocalConfigOption: ["void", "text", "text"],
} as const;
const builds = { vector: cFunctions(SIGNATURES), raster: cFunctions(SIGNATURES, "raster") };

/** The places of the members of `VSIFilesystemPluginCallbacksStruct`, in words. */
const SLOTS = { stat: 1, list: 6, open: 7, tell: 8, seek: 9, read: 10, isAtEnd: 13, close: 17, clearEnd: 23 };
const [FOLDER, FILE] = [0o040555, 0o100444];

interface OpenObject {
  readonly read: (into: Uint8Array, position: number) => number;
  readonly size: number;
  position: number;
  isAtEnd: boolean;
}

const files = new Map<number, OpenObject>();
let lastHandle = 0;
let failure: unknown;
/** How many are in use, for each build that has the file system. */
const mounts = new Map<Build, number>();

/** What GDAL calls an address. */
export const gdalPathOf = (address: string): string => PREFIX + address.replace("://", "/");

const addressOf = (path: string): string => path.replace("/", "://");

/** With addresses in place of what GDAL calls them. */
export function withStoreAddresses(text: string): string {
  const named = text.replace(/\/vsigbx\/(\w+)\//g, "$1://");
  if (!text.includes("gbx-copy-")) return named;
  return [...storeView().copies].reduce((result, [address, path]) => result.replaceAll(path, () => address), named);
}

/** GDAL takes a failed read for the end of the file, so its caller must ask. */
export function throwStoreFailure(): void {
  const pending = failure;
  failure = undefined;
  if (pending !== undefined) throw pending;
}

/** Lets a build read from stores until this is closed. Meanwhile it must use no threads, which cannot call JavaScript. */
export function mountStores(build: Build): Disposable {
  if (!mounts.has(build)) install(build);
  const count = (change: number): void => {
    mounts.set(build, (mounts.get(build) ?? 0) + change);
    builds[build].CPLSetThreadLocalConfigOption("GDAL_NUM_THREADS", mounts.get(build) ? "1" : null);
  };
  count(1);
  return { [Symbol.dispose]: () => count(-1) };
}

/** Nothing may be thrown through GDAL. */
function guarded<R>(otherwise: R, work: () => R): R {
  try {
    return failure === undefined ? work() : otherwise;
  } catch (error) {
    failure = error;
    return otherwise;
  }
}

/** GDAL also asks about the folders above a bucket. */
const entryAt = (path: string) =>
  /^\w+\/[^/]/.test(path) ? unlessDenied(() => storeView().entry(addressOf(path))) : undefined;

function stat(path: string, into: Pointer): number {
  const entry = entryAt(path);
  if (!entry) return -1;
  const { mode, size, time } = STAT_LAYOUTS[`${process.platform}-${process.arch}`] ?? STAT_LAYOUTS[process.platform];
  const struct = new DataView(memoryAt(into, Math.max(size, time) + 8));
  struct.setUint16(mode, entry.isFolder ? FOLDER : FILE, true);
  struct.setBigInt64(size, BigInt(entry.size), true);
  struct.setBigInt64(time, BigInt(entry.modifiedMs / 1000), true);
  return 0;
}

function list(build: Build, path: string, most: number): Pointer | null {
  const entries = /^\w+\/[^/]/.test(path) ? unlessDenied(() => storeView().list(addressOf(path))) : undefined;
  if (!entries?.length) return null;
  const names = entries.slice(0, most > 0 ? most + 1 : undefined).map(({ name }) => name);
  return builds[build].CSLTokenizeString2(names.join("/"), "/", 0);
}

function open(path: string, access: string): number {
  const entry = /^r[bt]?$/.test(access) ? entryAt(path) : undefined;
  if (!entry || entry.isFolder) return 0;
  files.set(++lastHandle, { read: storeView().open(addressOf(path)), size: entry.size, position: 0, isAtEnd: false });
  return lastHandle;
}

function read(file: OpenObject, into: Pointer, itemBytes: number, items: number): number {
  const wanted = itemBytes * items;
  const there = Math.max(0, Math.min(wanted, file.size - file.position));
  const count = guarded(0, () => file.read(new Uint8Array(memoryAt(into, there)), file.position));
  file.position += count;
  file.isAtEnd = count < wanted;
  return wanted === 0 ? 0 : Math.floor(count / itemBytes);
}

function seek(file: OpenObject, offset: number | bigint, whence: number): number {
  file.position = [0, file.position, file.size][whence] + Number(offset);
  file.isAtEnd = false;
  return 0;
}

function install(build: Build): void {
  const c = builds[build];
  const struct = c.VSIAllocFilesystemPluginCallbacksStruct() as Pointer;
  const slots = new BigUint64Array(memoryAt(struct, 8 * (SLOTS.clearEnd + 1)));
  const set = (slot: number, result: string, parameters: string[], callback: (...args: never[]) => unknown): void => {
    slots[slot] = ffi().register(callback, ffi().pointer(ffi().proto(result, parameters)));
  };
  const file = (handle: number): OpenObject => files.get(handle) as OpenObject;
  const [data, text, handle] = ["void *", "const char *", "size_t"];

  set(SLOTS.stat, "int", [data, text, data, "int"], (_: null, path: string, into: Pointer) =>
    guarded(-1, () => stat(path, into)),
  );
  set(SLOTS.list, data, [data, text, "int"], (_: null, path: string, most: number) =>
    guarded(null, () => list(build, path, most)),
  );
  set(SLOTS.open, handle, [data, text, text], (_: null, path: string, access: string) =>
    guarded(0, () => open(path, access)),
  );
  set(SLOTS.tell, "int64_t", [handle], (id: number) => file(id).position);
  set(SLOTS.seek, "int", [handle, "int64_t", "int"], (id: number, offset: number, whence: number) =>
    seek(file(id), offset, whence),
  );
  set(
    SLOTS.read,
    "size_t",
    [handle, data, "size_t", "size_t"],
    (id: number, into: Pointer, size: number, items: number) => read(file(id), into, size, items),
  );
  set(SLOTS.isAtEnd, "int", [handle], (id: number) => Number(file(id).isAtEnd));
  set(SLOTS.clearEnd, "void", [handle], (id: number) => void seek(file(id), 0, 1));
  set(SLOTS.close, "int", [handle], (id: number) => (files.delete(id) ? 0 : -1));
  // GDAL copies the struct, but keeps the prefix where it is.
  c.VSIInstallPluginHandler(c.CPLStrdup(PREFIX), struct);
  c.VSIFreeFilesystemPluginCallbacksStruct(struct);
}
