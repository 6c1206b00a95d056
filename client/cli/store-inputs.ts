/** Inputs in object stores, which only the workers can look at. */

import type { Command } from "commander";
import { RASTER_ENDINGS } from "../catalogue/raster-files.js";
import { type ArchiveLabel, listScenes, PARQUET_ENDINGS, readLabel } from "../catalogue/stages.js";
import { storeOf } from "../catalogue/stores.js";
import { VECTOR_ENDINGS } from "../catalogue/vector-files.js";
import { node } from "../dataframe/column.js";
import type { Session } from "../index.js";
import { answerOf } from "../plan/answer.js";
import { withSession } from "./with-session.js";

const ENDINGS = [...Object.values(VECTOR_ENDINGS).flat(), ...RASTER_ENDINGS, ...PARQUET_ENDINGS, ".zip", ".pmtiles"];

const listed = new Map<string, string[]>();

const hasEnding = (path: string): boolean =>
  ENDINGS.some((ending) => path.toLowerCase().replace(/\/$/, "").endsWith(ending));

export const isStoreFile = (path: string): boolean =>
  storeOf(path) !== undefined && hasEnding(path) && !/[*?[{]/.test(path);

/** The files behind an input that `listStoreFolders` has seen. */
export const storeFilesIn = (path: string): string[] | undefined => listed.get(path);

/** Looks into those inputs whose names do not tell their format. */
export async function listStoreFolders(command: Command, inputs: readonly string[]): Promise<void> {
  const folders = inputs.filter((path) => storeOf(path) && !hasEnding(path));
  if (folders.length === 0) return;
  await withSession(command, async (spark) => {
    const compiler = await spark[node].reaching(folders);
    for (const path of folders) {
      listed.set(path, await answerOf(compiler, listScenes, { paths: [path], filterRegex: ".*", endings: [] }));
    }
  });
}

export const storeArchiveLabel = async (spark: Session, path: string): Promise<ArchiveLabel> =>
  answerOf(await spark[node].reaching([path]), readLabel, { path });
