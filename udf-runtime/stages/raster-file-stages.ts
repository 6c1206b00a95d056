import * as stages from "../../client/catalogue/stages.js";
import { t } from "../../client/catalogue/types.js";
import { numbersIn } from "../columns/input.js";
import { pushResult } from "../columns/push-result.js";
import { checkingRoom } from "../output/disk.js";
import { inScratch } from "../output/workspace.js";
import { RasterReader } from "../raster/files/raster-reader.js";
import { writeTile } from "../raster/files/tile-writer.js";
import { Tile } from "../raster/tile.js";
import { implementAnswer, implementStage, sendJson } from "./stage-kernel.js";

export const rasterFileStages = [
  implementAnswer(stages.listRasterFiles, ({ paths, options }) => new RasterReader(options).list(paths)),

  implementStage(stages.surveyRasterFiles, async ({ files, options }, input, output) => {
    const reader = new RasterReader(options);
    for (const number of numbersIn(input)) {
      sendJson(output, await reader.survey(files[number]));
    }
  }),

  implementStage(stages.readRasterFiles, ({ files, options, payloads }, input, output) =>
    new RasterReader(options).read(files, numbersIn(input), (path, tile) => {
      pushResult(output.columns.tile, t.tile, payloads ? tile() : null);
      output.columns.source.pushText(path);
      output.endRow();
    }),
  ),

  implementStage(stages.writeRasterFiles, (settings, input, output) =>
    inScratch(settings, ({ folder }) =>
      checkingRoom(folder, () => {
        for (const { length, columns } of input) {
          for (let row = 0; row < length; row++) {
            const [name, value] = columns.map((column) => column.value(row));
            using tile = value === null ? null : Tile.from(value);
            sendJson(output, tile && { name, ...writeTile(tile, folder, settings) });
          }
        }
      }),
    ),
  ),
];
