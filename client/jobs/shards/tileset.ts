/** The folder of a sharded output: its names, and where a save path puts it. */

import { posix } from "node:path";
import type { FoundPath, WrittenShard } from "../../catalogue/stages.js";
import { storeOf } from "../../catalogue/stores.js";
import type { Compiler } from "../../plan/compiler.js";
import { inFolder, literally } from "../output/paths.js";
import { findOutput, inspectPath } from "../output/target.js";

export const CATALOG = "catalog.json";

const ARCHIVE = String.raw`overview\.pmtiles|\d+/\d+/\d+\.pmtiles`;
const ARCHIVE_NAME = new RegExp(`^(?:${ARCHIVE})$`);

export const OWN_FILES = { pattern: `${ARCHIVE}|${literally(CATALOG)}`, depth: 3 };

export const archiveName = ({ top }: WrittenShard): string => `${top?.join("/") ?? "overview"}.pmtiles`;

export interface Tileset {
  readonly path: string;
  /** The nearest folder that a failed write may leave behind without changing what the save path means. */
  readonly scratchFolder: string;
  /** The names of an earlier output's archives. */
  readonly archives: readonly string[];
  readonly hasCatalog: boolean;
}

/** By the naming rules, except that a folder that holds an earlier output means that output, and not one inside it. */
export async function findTileset(compiler: Compiler, path: string, fileName: string | undefined): Promise<Tileset> {
  const under = (root: string): Promise<FoundPath> =>
    inspectPath(compiler, { path: inFolder(root, "tileset"), pattern: `${ARCHIVE}|[^/]+`, depth: 3 });
  if (fileName === undefined && path !== "") {
    const direct = await under(path);
    const isEarlier = direct.names.length === 0 || direct.names.some((name) => ARCHIVE_NAME.test(name));
    if (direct.kind === "folder" && isEarlier) return tilesetOf(direct, direct.path);
  }
  const root = await findOutput(compiler, { path, fileName, extension: "", noun: "a folder of archives" });
  if (root.exists) {
    const found = await under(root.path);
    return tilesetOf(found, found.kind === "folder" ? found.path : root.path);
  }
  const absent: FoundPath = { path: `${root.path}/tileset`, kind: "absent", names: [] };
  return tilesetOf(absent, storeOf(root.path) ? absent.path : posix.dirname(root.path));
}

export const tilesetOf = ({ path, names }: FoundPath, scratchFolder: string): Tileset => ({
  path,
  scratchFolder,
  archives: names.filter((name) => ARCHIVE_NAME.test(name)),
  hasCatalog: names.includes(CATALOG),
});
