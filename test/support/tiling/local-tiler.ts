/** The tiler's stages chained in this process, with a sort standing in for Spark's shuffle. */

import { gunzipSync } from "node:zlib";
import * as arrow from "apache-arrow";
import { tileIdToZxy } from "pmtiles";
import { assembleTiles, cutFeatures, NOTE, type TilingSettings } from "../../../client/catalogue/stages.js";
import { Output } from "../../../udf-runtime/columns/output.js";
import { readBatches } from "../../../udf-runtime/host/arrow-input.js";
import { writeBatch } from "../../../udf-runtime/host/arrow-output.js";
import { unpack } from "../../../udf-runtime/pmtiles/packer.js";
import { stageBindings } from "../../../udf-runtime/stages/stages.js";
import { Tally } from "../../../udf-runtime/stages/tally.js";

function run(stage, settings, columns: Record<string, [unknown[], arrow.DataType]>) {
  const vectors = Object.entries(columns).map(([name, [values, type]]) => [name, arrow.vectorFromArray(values, type)]);
  const input = readBatches(arrow.tableToIPC(new arrow.Table(Object.fromEntries(vectors))));
  const tables: arrow.Table[] = [];
  const output = new Output(stage.yields, (fields, built) =>
    tables.push(arrow.tableFromIPC(writeBatch(fields, built))),
  );
  stageBindings.find((binding) => binding.stage === stage)?.kernel(settings, input, output);
  output.flush();
  return tables.flatMap((table) => table.toArray().map((row) => row.toJSON()));
}

export interface LocalOptions extends Partial<TilingSettings> {
  partitions?: number;
  shares?: number;
}

/** Tiles WKT features, each with its index as the attribute `n`. Gives the uncompressed tiles by `z/x/y`. */
export function tileLocally(wkts: string[], { partitions = 1, shares = 1, ...options }: LocalOptions = {}) {
  const layers = [{ name: "layer", source: "input", attributes: ["n"] }];
  const settings = { layers, minZoom: 0, maxZoom: 4, buffer: 80, simplify: 1, maxTileBytes: 500_000, ...options };
  const copies = wkts.flatMap((wkt, n) => Array.from({ length: shares }, (_, share) => ({ wkt, n, share })));
  const rows = Array.from({ length: Math.min(partitions, copies.length) }, (_, partition) => {
    const own = copies.filter((_, index) => index % partitions === partition);
    const int = (values: unknown[]): [unknown[], arrow.DataType] => [values, new arrow.Int32()];
    return run(
      cutFeatures,
      { ...settings, layer: 0, descending: [], hasIds: false, isShared: true },
      {
        geometry: [own.map(({ wkt }) => wkt), new arrow.Utf8()],
        crs: [own.map(() => null), new arrow.Utf8()],
        n: int(own.map(({ n }) => n)),
        share: int(own.map(({ share }) => share)),
        shares: int(own.map(() => shares)),
      },
    );
  }).flat();

  const tiles = new Map<string, Uint8Array>();
  const tally = new Tally();
  for (let partition = 0; partition < partitions; partition++) {
    const own = rows
      .filter(({ block }) => Number(block) % partitions === partition)
      .sort((a, b) => Number(a.tile - b.tile));
    if (own.length === 0) continue;
    const packed = run(assembleTiles, settings, {
      tile: [own.map(({ tile }) => tile), new arrow.Int64()],
      data: [own.map(({ data }) => data), new arrow.Binary()],
    });
    for (const { tile, data } of packed) {
      if (Number(tile) === NOTE) tally.add(data);
      else {
        unpack(data, (id, length, _digest, bytes) => {
          const plain = gunzipSync(bytes);
          for (let step = 0; step < length; step++) {
            const key = tileIdToZxy(Number(id) + step).join("/");
            if (tiles.has(key)) throw new Error(`${key} was made twice.`);
            tiles.set(key, plain);
          }
        });
      }
    }
  }
  return { tiles, bounds: tally.bounds, ...tally.report() };
}
