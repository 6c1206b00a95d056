import type { Stage } from "../../client/catalogue/declarations.js";
import * as stages from "../../client/catalogue/stages.js";
import { inScratch } from "../output/workspace.js";
import { assemble } from "../vector/write/assembly.js";
import { FeatureRows } from "../vector/write/feature-rows.js";
import { GeoJsonParts } from "../vector/write/geojson-parts.js";
import { writingDrivers } from "../vector/write/ogr-drivers.js";
import { spool } from "../vector/write/spool.js";
import { implementAnswer, implementStage, type StageBinding, sendJson } from "./stage-kernel.js";

const implementParts = <Settings extends stages.PartSettings>(
  stage: Stage<Settings, typeof stages.spoolFeatures.yields>,
  write: (settings: Settings, rows: FeatureRows, folder: string) => stages.PartFindings,
): StageBinding =>
  implementStage(stage, async (settings, input, output) => {
    const rows = new FeatureRows(settings, input);
    if (rows.isWithoutRows) return;
    sendJson(output, await inScratch(settings, ({ folder }) => write(settings, rows, folder)));
  });

export const vectorWriteStages: StageBinding[] = [
  implementParts(stages.writeGeoJsonParts, (settings, rows, folder) => new GeoJsonParts(settings, rows).write(folder)),
  implementParts(stages.spoolFeatures, spool),
  implementAnswer(stages.assembleVector, (settings) =>
    inScratch(settings, async ({ folder, fetch }) => assemble(settings, await fetch(settings.parts), folder)),
  ),
  implementAnswer(stages.listOgrDrivers, ({ need }) => writingDrivers(need)),
];
