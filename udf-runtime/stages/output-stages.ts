import { writeFileSync } from "node:fs";
import { join } from "node:path";
import * as stages from "../../client/catalogue/stages.js";
import { randomId } from "../output/disk.js";
import { publish } from "../output/publisher.js";
import { discardScratch, touchScratch } from "../output/scratch.js";
import { findPath, findTarget } from "../output/target.js";
import { inScratch } from "../output/workspace.js";
import { implementAnswer } from "./stage-kernel.js";

export const outputStages = [
  implementAnswer(stages.findTarget, findTarget),
  implementAnswer(stages.findArchive, findTarget),
  implementAnswer(stages.findPath, findPath),
  implementAnswer(stages.touchScratch, ({ scratch }) => touchScratch(scratch)),
  implementAnswer(stages.discardScratch, ({ scratch }) => discardScratch(scratch)),
  implementAnswer(stages.writeText, (settings) =>
    inScratch(settings, ({ folder }) => {
      const name = randomId();
      writeFileSync(join(folder, name), settings.text);
      return name;
    }),
  ),
  implementAnswer(stages.publishOutput, publish),
];
