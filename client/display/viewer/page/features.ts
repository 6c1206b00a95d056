/** Geometries that the page carries as they are, not as tiles. */

import type { Feature, Geometry } from "geojson";
import type { Map as MapView } from "maplibre-gl";
import type { Features } from "../content.js";
import { layerColour } from "../palette.js";
import { colouring } from "./colouring.js";
import type { Layers } from "./layers.js";
import { FEATURES, layerStyles } from "./style.js";

/** The world's width at zoom 0. */
const WORLD_PIXELS = 512;
const LEAST_VISIBLE_PIXELS = 2;

/** A feature's id is its row. Over rasters, polygons are only outlined. */
export function addFeatures(
  map: MapView,
  layers: Layers,
  { name, geometries, rows, attributes, colourBy }: Features,
  { isOverlay }: { isOverlay: boolean },
): void {
  const values = colourBy && rows.map((row) => row[colourBy.attribute]);
  const scheme = colourBy && values && colouring(values, colourBy.isNumeric);
  const features = geometries.flatMap((geometry, id) => {
    const colour = scheme?.colourOf(values?.[id] ?? null) ?? layerColour(0);
    return formsOf(geometry).map(
      (form): Feature => ({ type: "Feature", id, geometry: form.geometry, properties: { colour, until: form.until } }),
    );
  });
  map.addSource(FEATURES, { type: "geojson", data: { type: "FeatureCollection", features } });

  const look = isOverlay ? { fill: 0, outline: 1 } : scheme && { fill: 0.85, outline: 0.5 };
  const styles = layerStyles(name, ["get", "colour"], { source: FEATURES }, look);
  styles.point.filter = ["all", ["in", "Point", ["geometry-type"]], ["<", ["zoom"], ["get", "until"]]];
  if (colourBy && scheme) layers.addKey(attributes[colourBy.attribute], scheme.key, styles);
  else layers.add(name, layerColour(0), styles);
}

/** The geometry, and a dot that stands for it until the zoom at which it is large enough to see. */
function formsOf(geometry: Geometry): { geometry: Geometry; until: number }[] {
  if (geometry.type === "GeometryCollection") return geometry.geometries.flatMap(formsOf);
  const numbers = [geometry.coordinates].flat(4);
  if (numbers.length === 0) return [];
  const whole = { geometry, until: Number.MAX_SAFE_INTEGER };
  if (geometry.type.endsWith("Point")) return [whole];
  const reach = numbers.reduce((most, degrees, at) => Math.max(most, Math.abs(degrees - numbers[at % 2])), 1e-9);
  const until = Math.floor(Math.log2((360 * LEAST_VISIBLE_PIXELS) / (reach * WORLD_PIXELS)));
  return until > 0 ? [whole, { geometry: { type: "Point", coordinates: numbers.slice(0, 2) }, until }] : [whole];
}
