/** `gbx tiles` beside tippecanoe and freestiler. */

import assert from "node:assert/strict";
import { Archive, areaIn, checkSameFeatures } from "./contents.js";
import { tableHead, tableRow } from "./figures.js";
import { medianOf, type Setting } from "./setting.js";
import { freestiler, gbx, outputOf, TIERS, type Tiler, timeTiler, tippecanoe } from "./tilers.js";
import { FAR_BUILDINGS, type Workload } from "./workloads.js";

/** A peer that takes this many times as long as the other is the slower without doubt. */
const CLEARLY_SLOWER = 1.25;
const MEASURED_TILES = 300;

/** Each tiler's seconds, by workload. */
export type Times = Map<string, Map<string, number>>;

export async function race(setting: Setting, workloads: readonly Workload[]): Promise<Times> {
  const all: Times = new Map();
  console.log(
    tableHead(["Workload", "Tiler"], ["Seconds", "Against the faster peer", "Tiles", "MB", "Against tippecanoe's"]),
  );
  for (const workload of workloads) {
    const times = await timeAll(setting, workload);
    all.set(workload.name, times);
    const finished = [...times.keys()].filter((name) => Number.isFinite(times.get(name)));
    const archives = new Map(finished.map((name) => [name, new Archive(outputOf({ name }, workload))]));
    const [own, twin, standard, ...others] = archives.values();
    assert.ok(own.tileData.equals(twin.tileData), `The tiers' tiles of ${workload.name} differ.`);
    for (const peer of [standard, ...others]) await checkSameFeatures(own, peer);

    const fastest = Math.min(...[...times.values()].slice(TIERS.length));
    for (const [name, seconds] of times) {
      const archive = archives.get(name);
      if (!archive) console.log(tableRow(workload.name, name, "stopped", `over ${CLEARLY_SLOWER}`, "", "", ""));
      else {
        const [tiles, size] = [archive.header.numAddressedTiles.toLocaleString("en"), archive.bytes.length];
        const figures = [
          seconds.toFixed(1),
          seconds / fastest,
          tiles,
          (size / 1e6).toFixed(1),
          size / standard.bytes.length,
        ];
        console.log(tableRow(workload.name, name, ...figures));
      }
    }
  }
  if (workloads.includes(FAR_BUILDINGS)) await compareAreas(FAR_BUILDINGS);
  return all;
}

/** tippecanoe always finishes, since its archive is the measure of ours. */
async function timeAll(
  { inputs, python, runs, repeatsUpTo }: Setting,
  workload: Workload,
): Promise<Map<string, number>> {
  const timer = (tiler: Tiler) => {
    const input = tiler.input(workload, inputs);
    return (limit?: number) => timeTiler(tiler, workload, input, limit);
  };
  const times = new Map<string, number>();
  for (const tier of TIERS) times.set(tier, await medianOf(runs, timer(gbx(tier))));

  const peers = [tippecanoe(python), freestiler(python)];
  const [first, second] = peers.map(timer);
  const standard = await first();
  const trials = [standard, await second(CLEARLY_SLOWER * standard)];
  for (const [index, peer] of peers.entries()) {
    const isClose = trials[index] <= CLEARLY_SLOWER * Math.min(...trials);
    const tried = [trials[index]];
    times.set(peer.name, await medianOf(isClose ? runs : 1, async () => tried.pop() ?? timer(peer)(), repeatsUpTo));
  }
  return times;
}

async function compareAreas(workload: Workload): Promise<void> {
  const [own, standard] = [TIERS[0], "tippecanoe"].map((name) => new Archive(outputOf({ name }, workload)));
  const zooms = Array.from({ length: workload.maxZoom + 1 }, (_, zoom) => zoom);
  const ratios: number[] = [];
  for (const zoom of zooms) {
    const tiles = await own.sample(zoom, MEASURED_TILES);
    ratios.push((await areaIn(own, tiles)) / (await areaIn(standard, tiles)));
  }
  console.log(`\n${tableHead(["Zoom"], zooms.map(String))}\n${tableRow("Area against tippecanoe's", ...ratios)}`);
}
