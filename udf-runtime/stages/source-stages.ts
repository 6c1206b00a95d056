import {
  inspectSource,
  listLayers,
  listSource,
  planSource,
  readSource,
  type SourceListing,
  type SourceSettings,
} from "../../client/catalogue/stages.js";
import { numbersIn } from "../columns/input.js";
import type { Findings, Probe, Split } from "../vector/read-plan.js";
import {
  inspect,
  layersOf,
  listProbes,
  planRead,
  readSplit,
  type VectorFormat,
  type VectorOptions,
} from "../vector/vector-source.js";
import { implementAnswer, implementStage, sendJson } from "./stage-kernel.js";

/** Reading this much takes about as long as starting the tasks that could share it. */
const SCAN_ALONE_BYTES = 48 << 20;
const INSPECT_ALONE_FILES = 200;

/** The client has checked them against the catalogue. */
const optionsOf = (settings: SourceSettings): VectorOptions => settings.options as unknown as VectorOptions;

export const sourceStages = [
  implementAnswer(listSource, async (settings): Promise<SourceListing> => {
    const options = optionsOf(settings);
    const probes = await listProbes(settings.format as VectorFormat, settings.paths, options);
    const scanBytes = probes.reduce((sum, probe) => sum + probe.scanBytes, 0);
    if (probes.length > INSPECT_ALONE_FILES || (probes.length > 1 && scanBytes > SCAN_ALONE_BYTES)) {
      return { probes };
    }
    const findings: Findings[] = [];
    for (const probe of probes) findings.push(await inspect(probe, options));
    return { plan: planRead(findings, options) };
  }),

  implementAnswer(listLayers, (settings) =>
    layersOf(settings.format as VectorFormat, settings.path, optionsOf(settings)),
  ),

  implementStage(inspectSource, async (settings, input, output) => {
    for (const probe of numbersIn(input)) {
      const findings = await inspect(settings.probes[probe] as Probe, optionsOf(settings));
      output.columns.probe.push(probe);
      output.columns.json.pushText(JSON.stringify(findings));
      output.endRow();
    }
  }),

  implementStage(planSource, (settings, input, output) => {
    const findings: Findings[] = [];
    for (const {
      length,
      columns: [probe, json],
    } of input) {
      for (let row = 0; row < length; row++) findings[Number(probe.value(row))] = JSON.parse(json.value(row) as string);
    }
    sendJson(output, planRead(findings, optionsOf(settings)));
  }),

  implementStage(readSource, async (settings, input, output) => {
    for (const split of numbersIn(input)) {
      for await (const columns of readSplit(settings.splits[split] as Split, settings.fields, optionsOf(settings))) {
        output.send(settings.fields, columns);
      }
    }
  }),
];
