import * as stages from "../../client/catalogue/stages.js";
import { t } from "../../client/catalogue/types.js";
import type { InputBatch } from "../columns/input.js";
import { pushResult } from "../columns/push-result.js";
import { checkingRoom } from "../output/disk.js";
import { inScratch } from "../output/workspace.js";
import { RasterReader } from "../raster/files/raster-reader.js";
import { writeTile } from "../raster/files/tile-writer.js";
import { Tile } from "../raster/tile.js";
import { implementAnswer, implementStage } from "./stage-kernel.js";

function* numbersIn(input: Iterable<InputBatch>): Generator<number> {
  for (const { length, columns } of input) for (let row = 0; row < length; row++) yield Number(columns[0].value(row));
}

export const rasterFileStages = [
  implementAnswer(stages.listRasterFiles, ({ paths, options }) => new RasterReader(options).list(paths)),

  implementStage(stages.surveyRasterFiles, async ({ files, options }, input, output) => {
    const reader = new RasterReader(options);
    for (const number of numbersIn(input)) {
      output.columns.json.pushText(JSON.stringify(await reader.survey(files[number])));
      output.endRow();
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
            output.columns.json.pushText(JSON.stringify(tile && { name, ...writeTile(tile, folder, settings) }));
            output.endRow();
          }
        }
      }),
    ),
  ),
];
