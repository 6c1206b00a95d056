import { addressTiles, commitArchive, mergeTiles } from "../../client/catalogue/stages.js";
import { Packer } from "../pmtiles/packer.js";
import { eachPayload, PayloadRows } from "../pmtiles/payload-rows.js";
import { TileJoiner } from "../pmtiles/tile-joiner.js";
import { commit } from "./archive-commit.js";
import { finishTiles } from "./finishing.js";
import { eachTile, inFormat, sendShuffled } from "./rows.js";
import { implementStage, sendJson } from "./stage-kernel.js";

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
    sendJson(output, await commit(settings, input));
  }),
];
