/** A frame's first rasters, as image tiles with one stretch, under their outlines. */

import type { Polygon } from "geojson";
import { type Entry, TileType, zxyToTileId } from "pmtiles";
import type { Field } from "../../catalogue/stages.js";
import {
  areasOf,
  type Bounds,
  MAX_PYRAMID_ZOOM,
  TILE_PIXELS,
  tileCount,
  tilesOver,
} from "../../catalogue/web-mercator.js";
import { GbxError } from "../../errors.js";
import { boundsAround, overviewZoom } from "../../jobs/raster/view.js";
import type { Compiler } from "../../plan/compiler.js";
import { call, column, literal } from "../../plan/expressions.js";
import { project, type Relation } from "../../plan/relations.js";
import { rowsOf } from "../../values/rows.js";
import { factsOf, footprintBounds, footprintOf, type RasterFacts, rasterText } from "../raster-facts.js";
import { counted } from "../tile-summary.js";
import { attributeColumns, attributeTexts } from "./attributes.js";
import { type Drawing, extentOf } from "./drawing.js";

export interface RasterRequest {
  readonly name: string;
  readonly attributes: readonly Field[];
  readonly limit: number;
}

interface Scene {
  readonly facts: RasterFacts;
  readonly footprint: Polygon;
  readonly bounds: Bounds;
  /** The least and greatest values of the bands that are drawn. */
  readonly extremes: readonly number[];
  readonly texts: (string | null)[];
}

/** At the highest zoom, beside one for each raster. The lower zooms add a third. */
const MOST_TILES = 150;
/** How far a reader can zoom out from the whole. */
const WIDER_ZOOMS = 1;

export async function rasterDrawing(compiler: Compiler, input: Relation, request: RasterRequest): Promise<Drawing> {
  const { name, attributes, limit } = request;
  const present: Relation = { kind: "filter", input, condition: call("isnotnull", column(name)) };
  const found = await scenesOf(compiler, { kind: "limit", input: present, count: limit + 1 }, request);
  const scenes = found.slice(0, limit);
  if (scenes.length === 0)
    throw new GbxError(`explore(): no row has a raster in "${name}", so there is nothing to draw.`);

  const bounds = boundsAround(scenes.map((scene) => scene.bounds));
  const finest = Math.min(MAX_PYRAMID_ZOOM, Math.max(...scenes.map(pixelZoom)));
  const tilesAt = (zoom: number): number =>
    scenes.flatMap((scene) => areasOf(scene.bounds)).reduce((sum, area) => sum + tileCount(tilesOver(area, zoom)), 0);
  let maxZoom = finest;
  while (maxZoom > 0 && tilesAt(maxZoom) > MOST_TILES + scenes.length) maxZoom--;
  const minZoom = Math.max(0, Math.min(maxZoom, overviewZoom(bounds)) - WIDER_ZOOMS);

  const stretch = stretchOf(scenes);
  const look = [minZoom, maxZoom, "WEBP", TILE_PIXELS, "bilinear", stretch?.join() ?? "auto"].map(literal);
  const rasters = project({ kind: "limit", input: present, count: limit }, { tile: column(name) });
  const generator = call("gbx_rst_xyzpyramid", column("tile"), ...look);
  const { entries, tileData } = await imagesOf(compiler, { kind: "lateral", input: rasters, generator });

  const count = counted(scenes.length, "raster");
  const losses = [found.length > limit && `the first ${count}`, maxZoom < finest && "at a lower resolution"];
  const values = stretch?.map((value) => Number(value.toPrecision(6)));
  return {
    title: name,
    sample: losses.some(Boolean) ? `Only a sample: ${losses.filter(Boolean).join(", ")}.` : undefined,
    notes: [
      ...(found.length > limit ? [] : [count]),
      ...(values ? [`${values[0]} (dark) to ${values[1]} (light)`] : []),
    ],
    extent: extentOf(bounds, minZoom, maxZoom),
    tiles: { tileType: TileType.Webp, metadata: {}, entries },
    tileData,
    features: {
      name: "outlines",
      attributes: [name, ...attributes.map((attribute) => attribute.name)],
      geometries: scenes.map(({ footprint }) => footprint),
      rows: scenes.map(({ facts, texts }) => [rasterText(facts), ...texts]),
    },
  };
}

async function scenesOf(compiler: Compiler, input: Relation, { name, attributes }: RasterRequest): Promise<Scene[]> {
  const tile = column(name);
  const measures = { least: call("gbx_rst_min", tile), most: call("gbx_rst_max", tile) };
  const columns = { facts: factsOf(tile), footprint: footprintOf(tile), ...measures, ...attributeColumns(attributes) };
  return rowsOf(await compiler.table(project(input, columns)), "text").map((row) => {
    const footprint: Polygon = JSON.parse(String(row.footprint));
    const drawn = (bands: (number | null)[]) => bands.slice(0, bands.length < 3 ? 1 : 3);
    return {
      facts: row.facts as RasterFacts,
      footprint,
      bounds: footprintBounds(footprint),
      extremes: ([row.least, row.most] as (number | null)[][]).flatMap(drawn).filter((value) => value !== null),
      texts: attributeTexts(attributes, row),
    };
  });
}

/** The first at which the map's pixels are as fine as the raster's. */
function pixelZoom({ facts, bounds }: Scene): number {
  const [[left, , right] = [0, 0, 1]] = areasOf(bounds);
  return Math.max(0, Math.ceil(Math.log2(Number(facts.get("width")) / (right - left) / TILE_PIXELS)));
}

/** Undefined where the values are colours already, or all the same. */
function stretchOf(scenes: readonly Scene[]): [low: number, high: number] | undefined {
  if (scenes.every(({ facts }) => facts.get("dtype") === "uint8")) return undefined;
  const values = scenes.flatMap(({ extremes }) => extremes).filter(Number.isFinite);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return low < high ? [low, high] : undefined;
}

async function imagesOf(compiler: Compiler, pyramid: Relation): Promise<{ entries: Entry[]; tileData: Uint8Array }> {
  const wanted = project(pyramid, Object.fromEntries(["z", "x", "y", "bytes"].map((name) => [name, column(name)])));
  const images = rowsOf(await compiler.table(wanted)) as { z: number; x: number; y: number; bytes: Uint8Array }[];
  let end = 0;
  const entries = images.map(({ z, x, y, bytes: { length } }) => {
    end += length;
    return { tileId: zxyToTileId(z, x, y), runLength: 1, offset: end - length, length };
  });
  return { entries, tileData: Buffer.concat(images.map(({ bytes }) => bytes)) };
}
