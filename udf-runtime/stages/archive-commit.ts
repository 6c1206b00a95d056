/** Streams packed tiles, in order, into an archive in the scratch. */

import { join } from "node:path";
import type { CommitAnswer, CommitReport, CommitSettings } from "../../client/catalogue/stages.js";
import type { InputBatch } from "../columns/input.js";
import { InputError } from "../input-error.js";
import { randomId } from "../output/disk.js";
import { publishFile } from "../output/publisher.js";
import { ScratchFile } from "../output/scratch-file.js";
import { inScratch, type Workspace } from "../output/workspace.js";
import { DescribedArchive } from "../pmtiles/described-archive.js";
import { FileSink } from "../pmtiles/file-sink.js";
import { unpack } from "../pmtiles/packer.js";
import { isReference, PartReader } from "../pmtiles/parts.js";
import { tileRows } from "./rows.js";
import { NOTE_TILE, Tally } from "./tally.js";

export const commit = (settings: CommitSettings, input: Iterable<InputBatch>): Promise<CommitAnswer | null> =>
  inScratch(settings, async (workspace) => {
    const name = randomId();
    const tally = new Tally();
    const report = await writeArchive(workspace, name, settings, input, tally);
    if (report.tiles === 0 && settings.skipEmpty && !(await workspace.store.find(settings.target))) return null;
    // Publishing removes the parts, without which this task could not be retried.
    return { report, name, outcome: tally.parts.length > 0 ? undefined : await publishFile(workspace, name, settings) };
  });

async function writeArchive(
  { folder, fetch }: Workspace,
  name: string,
  settings: CommitSettings,
  input: Iterable<InputBatch>,
  tally: Tally,
): Promise<CommitReport> {
  const sink = new FileSink(new ScratchFile(join(folder, name)));
  let parts: PartReader | undefined;
  try {
    const archive = new DescribedArchive(sink, settings);
    for (const { tile, data } of tileRows(input)) {
      if (tile === NOTE_TILE) {
        tally.add(data);
        continue;
      }
      // The notes, which name the parts, come before any tile.
      parts ??= new PartReader(tally.parts, await fetch(tally.parts));
      unpack(isReference(data) ? parts.read(data) : data, archive.add);
    }
    if (archive.isEmpty && settings.emptyError) throw new InputError(settings.emptyError);
    const written = archive.finish(settings.metadata, { vectorLayers: tally.survey.result(), bounds: tally.bounds });
    return {
      tiles: written.addressedTiles,
      distinctTiles: written.contents,
      bytes: written.byteLength,
      bounds: written.bounds,
      ...tally.report(),
    };
  } finally {
    sink.abort();
    parts?.close();
  }
}
