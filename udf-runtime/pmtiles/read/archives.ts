/** Finds archives, splits their tiles among tasks, and reads a split. */

import type { ArchiveLabel, ArchiveListSettings, ArchivePlan } from "../../../client/catalogue/stages.js";
import { extensionOf } from "../../vector/files/file-names.js";
import { expandPath } from "../../vector/files/path-expansion.js";
import { changed, fileSource, type Source } from "../../vector/files/source.js";
import { withFile } from "./archive-file.js";
import { ALL_IDS, ArchiveReader } from "./archive-reader.js";
import { Splitter } from "./splitter.js";
import { TileData } from "./tile-data.js";

const ARCHIVE = ".pmtiles";

export async function planArchives({
  paths,
  tilesPerPartition,
  rasterEndings,
}: ArchiveListSettings): Promise<ArchivePlan> {
  const archives: ArchivePlan["archives"][number][] = [];
  const splitter = new Splitter(tilesPerPartition);
  const ofRasters: string[] = [];
  for (const given of paths) {
    const files = await expandPath(given, [ARCHIVE, ...rasterEndings]);
    const found = files.filter((file) => !rasterEndings.includes(extensionOf(file)));
    if (found.length === 0) ofRasters.push(given);
    for (const path of found) {
      const source = await fileSource(path);
      await withArchive(source, (archive) => archive.visitAll((id, count) => splitter.add(archives.length, id, count)));
      archives.push({ path, stamp: source.stamp });
    }
  }
  return { archives, splits: splitter.starts, ofRasters };
}

/** `bytes` may change after `take` returns. */
export async function readSplit(
  { archives, splits, payloads }: ArchivePlan & { payloads: boolean },
  split: number,
  take: (id: bigint, bytes: Uint8Array | undefined) => void,
): Promise<void> {
  const [first, from] = splits[split];
  const [last, to] = splits[split + 1] ?? [archives.length - 1, ALL_IDS.to];
  for (let number = first; number <= last; number++) {
    const source = await fileSource(archives[number].path);
    if (source.stamp !== archives[number].stamp) throw changed(source);
    const range = { from: number === first ? BigInt(from) : 0n, to: number === last ? BigInt(to) : ALL_IDS.to };
    await withArchive(source, (archive, data) =>
      archive.visit(range, async (id, count, span) => {
        const bytes = payloads ? await data.read(span) : undefined;
        for (let tile = 0; tile < count; tile++) take(id + BigInt(tile), bytes);
      }),
    );
  }
}

export const labelOf = async (path: string): Promise<ArchiveLabel> =>
  withArchive(await fileSource(path), (archive) => archive.label());

function withArchive<Result>(
  source: Source,
  use: (archive: ArchiveReader, data: TileData) => Promise<Result>,
): Promise<Result> {
  return withFile(source, async (file) => use(await ArchiveReader.open(file), new TileData(file)));
}
