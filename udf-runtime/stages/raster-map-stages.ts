import { drawScenes, listScenes, surveyScenes } from "../../client/catalogue/stages.js";
import { numbersIn } from "../columns/input.js";
import { listRasters } from "../raster/listing.js";
import { drawSplit, surveyScene } from "../raster/map/mosaic.js";
import { implementAnswer, implementStage, sendJson } from "./stage-kernel.js";

export const rasterMapStages = [
  implementAnswer(listScenes, async ({ paths, ...filter }) =>
    (await listRasters(paths, filter)).map(({ path }) => path),
  ),

  implementStage(surveyScenes, ({ paths, subdataset, rescale }, input, output) => {
    for (const number of numbersIn(input)) {
      sendJson(output, surveyScene(paths[number], subdataset, rescale));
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
