/** A raster in words and as a thumbnail, both made on the server, since the raster itself may be huge. */

import { arrayTwin } from "../../catalogue/signatures.js";
import { type Area, areasOf, MAX_PYRAMID_ZOOM, MERCATOR_LATITUDE } from "../../catalogue/web-mercator.js";
import { call, column, type Expression, literal, namedStruct } from "../../plan/expressions.js";
import type { Relation } from "../../plan/relations.js";
import { dataUrl, html } from "../html.js";
import { factsOf, footprintBounds, footprintOf, type RasterFacts, rasterText } from "../raster-facts.js";
import type { Cell } from "./cell.js";
import { svgThumbnail } from "./thumbnail.js";

/** Rasters that are damaged, or have no place on the Earth, allow less. */
export const RASTER_DETAILS = ["thumbnail", "facts", "nothing"] as const;
export type RasterDetail = (typeof RASTER_DETAILS)[number];

export const PYRAMID = "gbx_rst_xyzpyramid";
const PIECE_PIXELS = 128;

export interface RasterExcerpt {
  readonly isNull: boolean;
  readonly facts?: RasterFacts | null;
  readonly footprint?: string | null;
  readonly pieces?: readonly { z: number; x: number; y: number; bytes: Uint8Array }[] | null;
}

/** Replaces a column of rasters with its `RasterExcerpt`. The name must be a plain one. */
export function withRasterExcerpt(input: Relation, name: string, detail: RasterDetail): Relation {
  const tile = column(name);
  const parts: [string, Expression][] = [["isNull", call("isnull", tile)]];
  if (detail !== "nothing") parts.push(["facts", factsOf(tile)]);
  if (detail !== "thumbnail") return { kind: "withColumn", input, name, value: namedStruct(parts) };

  const placed: Relation = { kind: "withColumn", input, name: "footprint", value: footprintOf(tile) };
  const zoom = zoomToFit("footprint");
  const look = [literal("PNG"), literal(PIECE_PIXELS), literal("bilinear"), literal("auto")];
  parts.push(["footprint", column("footprint")], ["pieces", call(arrayTwin(PYRAMID), tile, zoom, zoom, ...look)]);
  return { kind: "withColumn", input: placed, name, value: namedStruct(parts) };
}

/** The last at which a footprint is no larger than a map's tile, so that it meets four at most. */
function zoomToFit(footprint: string): Expression {
  const corners = `from_json(get_json_object(${footprint}, '$.coordinates[0]'), 'array<array<double>>')`;
  const span = (place: string): string =>
    `array_max(transform(${corners}, c -> ${place})) - array_min(transform(${corners}, c -> ${place}))`;
  const latitude = `least(greatest(c[1], -${MERCATOR_LATITUDE}), ${MERCATOR_LATITUDE})`;
  const sides = [span("c[0] / 360"), span(`asinh(tan(radians(${latitude}))) / (2 * pi())`)];
  return { kind: "sql", text: `int(-log2(least(1, greatest(${sides.join(", ")}, pow(2, -${MAX_PYRAMID_ZOOM})))))` };
}

export function rasterCell({ isNull, facts, footprint, pieces }: RasterExcerpt): Cell {
  if (isNull) return { text: null };
  const text = facts ? rasterText(facts) : "A raster";
  if (!footprint || !pieces?.length) return { text };

  const [{ z, x: firstX, y: firstY }] = pieces;
  const [area] = areasOf(footprintBounds(JSON.parse(footprint)));
  // Corners say too little of a raster that is a hemisphere wide, holds a pole or crosses 180°.
  const [left, top, right, bottom]: Area = z === 0 || !area ? [0, 0, 1, 1] : area;
  const [across, down] = [firstX, firstY].map((first) => (place: number) => PIECE_PIXELS * (place * 2 ** z - first));
  const images = pieces.map(
    ({ x, y, bytes }) => html`<image x="${PIECE_PIXELS * (x - firstX)}" y="${PIECE_PIXELS * (y - firstY)}"
      width="${PIECE_PIXELS + 0.5}" height="${PIECE_PIXELS + 0.5}" href="${dataUrl("image/png", bytes)}"/>`,
  );
  return { text, thumbnail: svgThumbnail([across(left), down(top), across(right), down(bottom)], images) };
}
