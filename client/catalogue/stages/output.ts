/** Naming an output, its scratch folder, and putting it in place. Each stage is one task that gives one JSON value. */

import { stage } from "../declarations.js";
import { t } from "../types.js";

const answer = { json: t.string };

/** A regular expression that JavaScript and Java read alike. It must match the whole of a path inside a folder. */
export type NamePattern = string;

export interface TargetSettings {
  readonly path: string;
  readonly fileName?: string;
  /** Such as `.shp.zip`. Where it is empty, the name is left as it is. */
  readonly extension: string;
  /** What a message calls the output, such as "a GeoPackage". */
  readonly noun: string;
  /** For an output that is a folder: the files that such a folder holds. */
  readonly owns?: NamePattern;
}

export interface FoundTarget {
  readonly path: string;
  readonly exists: boolean;
  /** Why what is there may not be overwritten. */
  readonly obstacle?: string;
}

/** Gives a `FoundTarget` on a mounted file system. */
export const findTarget = stage<TargetSettings>()("find_target", answer);

/** The same, for the one writer that can also reach Hadoop's file systems on the heavyweight tier. */
export const findArchive = stage<TargetSettings>()("find_archive", answer);

export interface PathSettings {
  readonly path: string;
  readonly pattern: NamePattern;
  /** How many levels of the folder are searched. 1 unless given. */
  readonly depth?: number;
  readonly isVersioned?: boolean;
}

export interface FoundPath {
  /** Without a `file:` prefix. */
  readonly path: string;
  readonly kind: "absent" | "file" | "folder";
  /** The files in the folder that match the pattern, sorted. */
  readonly names: readonly string[];
  /** If it was asked for: a value that changes when any of those files does. */
  readonly version?: string;
}

/** Gives a `FoundPath`. */
export const findPath = stage<PathSettings>()("find_path", answer);

export const SCRATCH_FOLDER = ".gbx_scratch";

export interface ScratchSettings {
  /** `<folder>/.gbx_scratch/<random id>`. */
  readonly scratch: string;
  /** The output, as messages name it. */
  readonly target: string;
}

/** Keeps a scratch from being reclaimed while no task is working in it. */
export const touchScratch = stage<{ scratch: string }>()("touch_scratch", answer);

export const discardScratch = stage<{ scratch: string }>()("discard_scratch", answer);

/** Writes a small file in the scratch, and gives its name there. */
export const writeText = stage<ScratchSettings & { text: string }>()("write_text", answer);

export interface Move {
  /** A file or folder, relative to the scratch. */
  readonly from: string;
  /** Its final path, relative to the publication's folder. */
  readonly to: string;
  /** A folder replaces another only if this matches every file in that one. */
  readonly owns?: NamePattern;
}

/** Files that are in the way are an error, unless the mode is `overwrite`. */
export type CommitMode = "create" | "overwrite" | "append";

export interface Publication extends ScratchSettings {
  /** The folder that holds the output's files. It is the one that holds `.gbx_scratch`, or lies under that. */
  readonly folder: string;
  readonly mode: CommitMode;
  /** In order, with any marker or catalogue last. */
  readonly moves: readonly Move[];
  /** The files of an earlier output. They are listed at the commit, since another write may have come between. */
  readonly earlier?: Pick<PathSettings, "pattern" | "depth">;
  /** The names of files that go in any mode. */
  readonly remove?: readonly string[];
  /** For an append that holds the earlier output's content too, and so replaces it: the version that was read. */
  readonly version?: string;
  /** On a disk it becomes the last move's modification time, by which a retry knows that all is done. */
  readonly stamp: number;
}

/** Where the old output waits during a publication. It is never reclaimed, since it may be the only copy. */
export const asideOf = ({ folder, scratch }: Pick<Publication, "folder" | "scratch">): string =>
  `${folder.replace(/\/+$/, "")}/${SCRATCH_FOLDER}/${scratch.slice(scratch.lastIndexOf("/") + 1)}.replaced`;

/** A failure is an answer, because it has been undone, and Spark would retry a task that threw. */
export type Outcome =
  | { readonly kind: "published" /** Whether the scratch has gone. */; readonly isTidy: boolean }
  | { readonly kind: "taken"; readonly path: string }
  | { readonly kind: "failed"; readonly message: string };

/** Gives an `Outcome`. */
export const publishOutput = stage<Publication>()("publish_output", answer);

/** For an output of one file, whose scratch is beside it. */
export interface FileSettings extends ScratchSettings {
  readonly overwrite: boolean;
}

/** `from` is the file's name in the scratch. */
export function fileAsPublication({ scratch, target, overwrite }: FileSettings, from: string): Publication {
  const folder = scratch.slice(0, scratch.lastIndexOf(`/${SCRATCH_FOLDER}/`)) || "/";
  const moves = [{ from, to: target.slice(target.lastIndexOf("/") + 1) }];
  return { scratch, target, folder, mode: overwrite ? "overwrite" : "create", moves, stamp: Date.now() };
}
