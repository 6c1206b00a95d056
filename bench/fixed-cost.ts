/** A map so small that starting is most of the work. */

import { stopServer } from "../client/local/server.js";
import { tableHead, tableRow } from "./figures.js";
import { medianOf, type Setting } from "./setting.js";
import { gbx, TIERS, timeTiler, tippecanoe } from "./tilers.js";
import { TAXI_ZONES } from "./workloads.js";

export async function fixedCost({ inputs, python, runs, server }: Setting): Promise<void> {
  if (!inputs.isThere(TAXI_ZONES)) return;
  const input = inputs.original(TAXI_ZONES);
  const standard = await medianOf(runs, () => timeTiler(tippecanoe(python), TAXI_ZONES, input));
  const [ready, stopped]: number[][] = [[], []];
  for (const tier of TIERS) ready.push(await medianOf(runs, () => timeTiler(gbx(tier), TAXI_ZONES, input)));
  for (const tier of TIERS) {
    stopped.push(await medianOf(runs, () => stopServer().then(() => timeTiler(gbx(tier), TAXI_ZONES, input))));
  }
  await server.restart();
  console.log(tableHead(["The taxi zones"], ["Seconds", "From a stopped server"]));
  for (const [index, tier] of TIERS.entries()) console.log(tableRow(tier, ready[index], stopped[index].toFixed(1)));
  console.log(tableRow("tippecanoe", standard, ""));
}
