import { join } from "node:path";
import {
  addressTiles,
  type CommitAnswer,
  type CommitReport,
  type CommitSettings,
  commitArchive,
  mergeTiles,
} from "../../client/catalogue/stages.js";
import { implementStage } from "../binding.js";
import type { InputBatch } from "../columns/input.js";
import { InputError } from "../input-error.js";
import { randomId } from "../output/disk.js";
import { publishFile } from "../output/publish-file.js";
import { ScratchFile } from "../output/scratch-file.js";
import { inScratch, type Workspace } from "../output/workspace.js";
import { DescribedArchive } from "../pmtiles/described-archive.js";
import { FileSink } from "../pmtiles/file-sink.js";
import { Packer, unpack } from "../pmtiles/packed.js";
import { isReference, PartReader } from "../pmtiles/parts.js";
import { eachPayload, PayloadRows } from "../pmtiles/payload-rows.js";
import { TileJoiner } from "../pmtiles/tile-joiner.js";
import { finishTiles } from "./finishing.js";
import { NOTE_TILE, Tally } from "./notes.js";
import { eachTile, inFormat, sendShuffled, tileRows } from "./rows.js";

const commit = (settings: CommitSettings, input: Iterable<InputBatch>): Promise<CommitAnswer | null> =>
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

export const archiveStages = [
  implementStage(addressTiles, (_settings, input, output) =>
    inFormat("pmtiles", () => {
      const rows = new PayloadRows((tile, row) => sendShuffled(output, tile, row.bytes, row.length));
      eachTile(input, (id, bytes) => rows.add(id, bytes));
      rows.flush();
    }),
  ),

  implementStage(mergeTiles, (settings, input, output) =>
    finishTiles(settings, input, output, (send) => {
      const packer = new Packer(send);
      const joiner = new TileJoiner(settings, packer.add);
      return {
        add: (tile, data) => inFormat("pmtiles", () => eachPayload(data, (payload) => joiner.add(tile, payload))),
        finish() {
          inFormat("pmtiles", () => joiner.flush());
          packer.flush();
          return { vectorLayers: joiner.survey.result() };
        },
      };
    }),
  ),

  implementStage(commitArchive, async (settings, input, output) => {
    output.columns.json.pushText(JSON.stringify(await commit(settings, input)));
    output.endRow();
  }),
];
