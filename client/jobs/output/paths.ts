/** Paths of outputs, which may be addresses such as `s3://bucket/key`. */

import { posix } from "node:path";
import type { FoundPath } from "../../catalogue/stages.js";
import { storeOf } from "../../catalogue/stores.js";

export const inFolder = (folder: string, name: string): string => `${folder.replace(/\/+$/, "")}/${name}`;

/**
 * Where the scratch goes for an output in a folder. A failed write must not leave an empty folder behind, which would
 * change what the save path means. An object store has none, and may allow no writing outside the folder.
 */
export const scratchBase = ({ path, kind }: Pick<FoundPath, "path" | "kind">): string =>
  kind === "folder" || storeOf(path) !== undefined ? path : posix.dirname(path);

/** As a `NamePattern`. */
export const literally = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

/** The root keeps its own. */
export const withoutEndSlash = (path: string): string => path.replace(/(?<=.)\/+$/, "");

/** A made-up name, with no extension. Those of one write, which `id` stands for, sort as their numbers do. */
export const partName = (index: number, count: number, id: string): string =>
  `part-${String(index).padStart(Math.max(5, String(count).length), "0")}-${id}`;
