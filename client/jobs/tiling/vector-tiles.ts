/** The main job: features to vector tiles to one archive. */

import { assembleTiles, cutFeatures, type TilingSettings, type ZoomLosses } from "../../catalogue/stages.js";
import type { DataType } from "../../catalogue/types.js";
import { during } from "../../connect/action.js";
import { GbxError } from "../../errors.js";
import type { Compiler } from "../../plan/compiler.js";
import { type Relation, runStage } from "../../plan/relations.js";
import { stem } from "../../sources/stem.js";
import { claimArchive, commit } from "../archive/commit.js";
import { checkTileOptions, type TileOptions } from "../archive/tile-options.js";
import { checkSaveMode } from "../output/save-mode.js";
import { type LayerInput, type LayerRequest, prepareLayer } from "./layer-input.js";
import { chooseMaxZoom } from "./max-zoom.js";

export interface LayerSummary {
  readonly name: string;
  readonly features: number;
  /** Rows whose geometry was NULL or empty. */
  readonly withoutGeometry: number;
}

/** What `vectorTiles` wrote. */
export interface TileSummary {
  readonly path: string;
  readonly bytes: number;
  readonly tiles: number;
  /** Equal tiles are stored once. */
  readonly distinctTiles: number;
  readonly minZoom: number;
  readonly maxZoom: number;
  readonly bounds: readonly [west: number, south: number, east: number, north: number];
  readonly layers: readonly LayerSummary[];
  /** One entry for each zoom from which something was left out. */
  readonly losses: readonly ZoomLosses[];
}

/** Gives undefined where the mode is `ignore` and the archive exists. */
export const writeVectorTiles: typeof makeArchive = (compiler, path, requests, options) =>
  during(options, () => makeArchive(compiler, path, requests, options));

async function makeArchive(
  compiler: Compiler,
  path: string,
  requests: readonly LayerRequest[],
  options: TileOptions,
): Promise<TileSummary | undefined> {
  checkTileOptions(options);
  if (requests.length === 0) throw new GbxError("An archive needs at least one layer.");
  const mode = checkSaveMode(options.mode ?? "errorifexists");
  const [target, layers] = await Promise.all([
    claimArchive(compiler, { path }, mode),
    Promise.all(requests.map((request) => prepareLayer(compiler, request, path))),
  ]);
  if (target === undefined) return undefined;

  const { minZoom = 0, buffer = 80, simplify = 1, maxTileBytes = 500_000 } = options;
  const maxZoom =
    options.maxZoom ?? Math.max(minZoom, ...(await Promise.all(layers.map((layer) => chooseMaxZoom(compiler, layer)))));
  const tiling: TilingSettings = {
    layers: layers.map((layer) => layer.settings),
    minZoom,
    maxZoom,
    buffer,
    simplify,
    maxTileBytes: Number.isFinite(maxTileBytes) ? maxTileBytes : null,
  };
  const cuts = layers.map(async ({ descending, hasIds, features }, layer) => {
    const { rows, columns, isShared } = await features();
    return runStage(cutFeatures, { ...tiling, layer, descending, hasIds, isShared }, rows, columns);
  });
  const rows: Relation = { kind: "union", inputs: await Promise.all(cuts) };
  const tiles = { rows, stage: assembleTiles, settings: tiling };

  const metadata = {
    name: stem(target),
    format: "pbf",
    generator: "gbx-connect",
    minzoom: minZoom,
    maxzoom: maxZoom,
    vector_layers: vectorLayers(layers, minZoom, maxZoom),
    ...options.metadata,
  };
  const sources = layers.map((layer) => layer.settings.source).join(", ");
  const emptyError = `${sources}: no feature has a geometry, so there is no map to write.`;
  const report = await commit(compiler, tiles, { target, mode }, { metadata: JSON.stringify(metadata), emptyError });
  if (report === undefined) return undefined;
  const summaries = layers.map((layer, index) => ({
    name: layer.settings.name,
    ...(report.layers[index] ?? { features: 0, withoutGeometry: 0 }),
  }));
  return { ...report, path: target, minZoom, maxZoom, layers: summaries };
}

/** As TileJSON has them. Frames that share a name are one layer. */
function vectorLayers(layers: readonly LayerInput[], minzoom: number, maxzoom: number): object[] {
  const fieldsByLayer = new Map<string, Map<string, string>>();
  for (const { settings, attributeTypes } of layers) {
    const fields = fieldsByLayer.get(settings.name) ?? new Map<string, string>();
    fieldsByLayer.set(settings.name, fields);
    settings.attributes.forEach((name, index) => {
      const type = fieldType(attributeTypes[index]);
      fields.set(name, (fields.get(name) ?? type) === type ? type : "Mixed");
    });
  }
  return [...fieldsByLayer].map(([id, fields]) => ({ id, minzoom, maxzoom, fields: Object.fromEntries(fields) }));
}

function fieldType({ kind }: DataType): string {
  if (kind === "boolean") return "Boolean";
  return ["tinyint", "smallint", "int", "bigint", "float", "double"].includes(kind) ? "Number" : "String";
}
