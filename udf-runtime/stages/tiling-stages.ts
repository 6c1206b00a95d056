import { assembleTiles, type CutSettings, cutFeatures, sampleFeatures } from "../../client/catalogue/stages.js";
import type { InputBatch, InputColumn } from "../columns/input.js";
import type { Output } from "../columns/output.js";
import { Assembler } from "../mvt/assemble/assembler.js";
import { thinnedBelow } from "../mvt/assemble/bands.js";
import { Collector } from "../mvt/assemble/collector.js";
import { StemWriter } from "../mvt/assemble/stem-writer.js";
import { Cutter } from "../mvt/cut/cutter.js";
import { latitudeOf, longitudeOf } from "../mvt/cut/projection.js";
import { Sampler } from "../mvt/sampler.js";
import { DEFAULT_EXTENT } from "../mvt/schema.js";
import type { Bounds } from "../pmtiles/header.js";
import { FeatureReader } from "./feature-reader.js";
import { finishTiles } from "./finishing.js";
import { sendShuffled } from "./rows.js";
import { implementStage } from "./stage-kernel.js";
import { NOTE_TILE, noteBytes } from "./tally.js";

function cut(
  settings: CutSettings,
  reader: FeatureReader,
  input: Iterable<InputBatch>,
  output: Output<typeof cutFeatures.yields>,
): void {
  const { layer, minZoom, maxZoom, buffer, simplify, descending } = settings;
  const collector = new Collector(settings, (leaf, data) =>
    sendShuffled(output, BigInt(leaf), data.bytes, data.length),
  );
  const speckBelowZoom = thinnedBelow(settings);
  const cutter = new Cutter({ minZoom, maxZoom, extent: DEFAULT_EXTENT, buffer, simplify, speckBelowZoom }, collector);
  const stems = new StemWriter(settings);
  const counts = { layer, features: 0, withoutGeometry: 0 };

  for (const { length, columns } of input) {
    const [geometry, crs, ...rest] = columns;
    const id = settings.hasIds ? rest.shift() : undefined;
    const [share, shares] = (settings.isShared ? rest.splice(-2) : []).map(
      (column) => (column as Extract<InputColumn, { kind: "int" }>).values,
    );
    const stemColumns = { id, order: rest.slice(0, descending.length), attributes: rest.slice(descending.length) };
    for (let row = 0; row < length; row++) {
      const hasGeometry = reader.read(geometry, crs, row);
      if (!share || share[row] === 0) {
        if (hasGeometry) counts.features++;
        else counts.withoutGeometry++;
      }
      if (!hasGeometry) continue;
      stems.write(stemColumns, row, reader.hash(), collector.stem);
      cutter.cut(reader.parts, share?.[row], shares?.[row]);
      collector.endBundle();
    }
  }
  collector.finish();

  const [left, top, right, bottom] = cutter.bounds;
  const bounds: Bounds = [longitudeOf(left), latitudeOf(bottom), longitudeOf(right), latitudeOf(top)];
  sendShuffled(output, NOTE_TILE, noteBytes({ counts, bounds: left <= right ? bounds : undefined }));
}

export const tilingStages = [
  implementStage(sampleFeatures, ({ source, size }, input, output) =>
    FeatureReader.using(source, (reader) => {
      const sampler = new Sampler(size);
      for (const {
        length,
        columns: [geometry, crs],
      } of input) {
        for (let row = 0; row < length; row++) {
          if (reader.read(geometry, crs, row)) sampler.offer(reader.parts, reader.hash());
        }
      }
      for (const sample of sampler.samples()) {
        for (const name of Object.keys(sample) as (keyof typeof sample)[]) output.columns[name].push(sample[name]);
        output.endRow();
      }
    }),
  ),

  implementStage(cutFeatures, (settings, input, output) =>
    FeatureReader.using(settings.layers[settings.layer].source, (reader) => cut(settings, reader, input, output)),
  ),

  implementStage(assembleTiles, (settings, input, output) =>
    finishTiles(settings, input, output, (send) => {
      const assembler = new Assembler(settings, send);
      return {
        add: (leaf, data) => assembler.add(Number(leaf), data),
        finish() {
          assembler.finish();
          return { losses: assembler.losses.list() };
        },
      };
    }),
  ),
];
