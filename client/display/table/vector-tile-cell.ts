/** A vector tile's layers in words, and its features as a small drawing. */

import { gunzipSync } from "node:zlib";
import { VectorTile, type VectorTileLayer } from "@mapbox/vector-tile";
import { PbfReader } from "pbf";
import { html, type Markup } from "../html.js";
import { counted } from "../tile-summary.js";
import { layerColour } from "../viewer/palette.js";
import type { Cell } from "./cell.js";
import { svgThumbnail, THUMBNAIL_PIXELS } from "./thumbnail.js";

const [GZIP_START, LAYER_TAG] = [0x1f, 0x1a];
const [POINT, POLYGON] = [1, 3];
const MOST_UNPACKED_BYTES = 16 << 20;
const MOST_LAYERS = 4;
const MOST_DRAWN = 3000;

/** Undefined unless the bytes are a vector tile, which may be gzipped. */
export function vectorTileCell(bytes: Uint8Array, size: string): Cell | undefined {
  try {
    const mvt = bytes[0] === GZIP_START ? gunzipSync(bytes, { maxOutputLength: MOST_UNPACKED_BYTES }) : bytes;
    const layers = mvt[0] === LAYER_TAG ? Object.values(new VectorTile(new PbfReader(mvt)).layers) : [];
    if (layers.length === 0) return undefined;
    const named = layers.slice(0, MOST_LAYERS);
    const lines = named.map(({ name, length }) => `${name.slice(0, 40)}: ${counted(length, "feature")}`);
    if (layers.length > named.length) lines.push(`and ${counted(layers.length - named.length, "more layer")}`);
    const whole = [0, 0, THUMBNAIL_PIXELS, THUMBNAIL_PIXELS] as const;
    const paper = html`<rect width="100%" height="100%" fill="#f3f5f8"/>`;
    const thumbnail = svgThumbnail(whole, [paper, ...layers.map(drawing)]);
    return { text: [`Vector tile, ${size}`, ...lines].join("\n"), thumbnail };
  } catch {
    return undefined;
  }
}

function drawing(layer: VectorTileLayer, index: number): Markup {
  const pixel = (units: number): number => Math.round((2 * units * THUMBNAIL_PIXELS) / layer.extent) / 2;
  const paths = { points: "", lines: "", areas: "" };
  const step = Math.ceil(layer.length / MOST_DRAWN);
  for (let at = 0; at < layer.length; at += step) {
    const feature = layer.feature(at);
    const kind = feature.type === POINT ? "points" : feature.type === POLYGON ? "areas" : "lines";
    for (const run of feature.loadGeometry()) {
      const places = run.map(({ x, y }) => `${pixel(x)} ${pixel(y)}`);
      // With round ends, even a run of no length leaves a dot.
      paths[kind] += `M${places.filter((place, i) => place !== places[i - 1]).join(" ")}h0`;
    }
  }
  const colour = layerColour(index);
  return html`<g stroke="${colour}" stroke-linecap="round" stroke-linejoin="round" fill="none">
    <path d="${paths.areas}" fill="${colour}" fill-opacity="0.3" stroke-width="0.4"/>
    <path d="${paths.lines}" stroke-width="0.8"/>
    <path d="${paths.points}" stroke-width="2.5"/>
  </g>`;
}
