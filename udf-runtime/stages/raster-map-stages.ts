import { drawScenes, listScenes, surveyScenes } from "../../client/catalogue/stages.js";
import type { InputBatch } from "../columns/input.js";
import { listRasters } from "../raster/listing.js";
import { drawSplit, surveyScene } from "../raster/map/mosaic.js";
import { implementAnswer, implementStage } from "./stage-kernel.js";

function* numbersIn(input: Iterable<InputBatch>): Generator<number> {
  for (const { length, columns } of input) for (let row = 0; row < length; row++) yield Number(columns[0].value(row));
}

export const rasterMapStages = [
  implementAnswer(listScenes, async ({ paths, ...filter }) =>
    (await listRasters(paths, filter)).map(({ path }) => path),
  ),

  implementStage(surveyScenes, ({ paths, subdataset, rescale }, input, output) => {
    for (const number of numbersIn(input)) {
      output.columns.json.pushText(JSON.stringify(surveyScene(paths[number], subdataset, rescale)));
      output.endRow();
    }
  }),

  implementStage(drawScenes, (settings, input, output) => {
    for (const number of numbersIn(input)) {
      for (const { z, x, y, bytes } of drawSplit(settings, settings.splits[number])) {
        output.columns.z.push(z);
        output.columns.x.push(x);
        output.columns.y.push(y);
        output.columns.bytes.push(bytes);
        output.endRow();
      }
    }
  }),
];
