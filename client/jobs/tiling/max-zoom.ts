/** Chooses a maximum zoom from a sample of the features. Lengths are in widths of the world. */

import { sampleFeatures } from "../../catalogue/stages.js";
import type { Compiler } from "../../plan/compiler.js";
import { column } from "../../plan/expressions.js";
import { type Relation, runStage } from "../../plan/relations.js";
import type { LayerInput } from "./layer-input.js";

export type Sample = Readonly<Record<keyof typeof sampleFeatures.yields, number>>;

export const SAMPLE_SIZE = 2000;

const EXTENT = 4096;
/** Tile units to a typical segment, and to the gap between neighbouring points. */
const UNITS_PER_SEGMENT = 16;
const UNITS_PER_GAP = 128;
/** A unit is 300 m at zoom 5 and 10 m at zoom 10. Points are cheap to tile, and their exact place is all they have. */
const LOWEST_FOR_SHAPES = 5;
const LOWEST_FOR_POINTS = 10;
const HIGHEST_FOR_DETAIL = 14;
const HIGHEST_FOR_DENSITY = 18;
/** Detail is given up before a layer's outlines run through many more tiles than this. */
const AFFORDABLE_TILES = 1_000_000;
const COMFORTABLE_TILE_BYTES = 500_000;

/** The sample is the features with the lowest hashes, so it does not depend on how they are partitioned. */
export async function chooseMaxZoom(compiler: Compiler, layer: LayerInput): Promise<number> {
  const settings = { source: layer.settings.source, size: SAMPLE_SIZE };
  const input = runStage(sampleFeatures, settings, layer.shapes, ["geometry", "crs"]);
  const lowest: Relation = {
    kind: "limit",
    input: { kind: "sort", input, order: [column("hash")], global: true },
    count: SAMPLE_SIZE,
  };
  const samples: Sample[] = (await compiler.table(lowest)).toArray().map((row) => row.toJSON());
  return zoomFor(samples, layer.settings.attributes.length);
}

export function zoomFor(samples: readonly Sample[], attributeCount: number): number {
  if (samples.length === 0) return 0;
  // Hashes are uniform from 0 to 1, so the highest one kept is the share of the features that were sampled.
  const scale = samples.length < SAMPLE_SIZE ? 1 : 1 / samples[samples.length - 1].hash;
  const shapes = samples.filter((sample) => sample.detail > 0);
  const points = samples.filter((sample) => sample.detail === 0);

  let zoom = 0;
  if (shapes.length > 0) {
    const fine = zoomWithUnit(lowerQuartile(shapes.map((shape) => shape.detail)) / UNITS_PER_SEGMENT);
    const length = scale * shapes.reduce((sum, shape) => sum + shape.length, 0);
    const affordable = Math.floor(Math.log2(Math.max(AFFORDABLE_TILES, scale * shapes.length) / length));
    zoom = Math.max(LOWEST_FOR_SHAPES, Math.min(fine, affordable, HIGHEST_FOR_DETAIL));
    if (points.length > 0) zoom = Math.max(zoom, Math.min(LOWEST_FOR_POINTS, affordable));
  } else {
    const fine = zoomWithUnit(lowerQuartile(gaps(points)) / Math.sqrt(scale) / UNITS_PER_GAP);
    zoom = Math.max(LOWEST_FOR_POINTS, Math.min(fine, HIGHEST_FOR_DETAIL));
  }
  // Nothing is thinned at the maximum zoom, so dense data needs smaller tiles.
  while (zoom < HIGHEST_FOR_DENSITY && scale * fullestTile(samples, zoom, attributeCount) > COMFORTABLE_TILE_BYTES)
    zoom++;
  return zoom;
}

const zoomWithUnit = (unit: number): number => Math.ceil(-Math.log2(unit * EXTENT));

const lowerQuartile = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 2];

/** From each point to the nearest that lies elsewhere, or 0 where none does. */
function gaps(points: readonly Sample[]): number[] {
  return points.map(({ x, y }) => {
    let nearest = Number.POSITIVE_INFINITY;
    for (const other of points) {
      const squared = (other.x - x) ** 2 + (other.y - y) ** 2;
      if (squared > 0 && squared < nearest) nearest = squared;
    }
    return Number.isFinite(nearest) ? Math.sqrt(nearest) : 0;
  });
}

/** Roughly the most bytes that the samples put in one tile. One sample alone says nothing of density, so it is not counted. */
function fullestTile(samples: readonly Sample[], zoom: number, attributeCount: number): number {
  const side = 2 ** zoom;
  const tiles = new Map<number, number>();
  let most = 0;
  for (const { x, y, vertices, length } of samples) {
    const key = Math.floor(y * side) * side + Math.floor(x * side);
    const before = tiles.get(key);
    const bytes = 10 + (3 * vertices) / Math.max(1, length * side) + 8 * attributeCount;
    tiles.set(key, before === undefined ? 0 : before + bytes);
    most = Math.max(most, tiles.get(key) ?? 0);
  }
  return most;
}
