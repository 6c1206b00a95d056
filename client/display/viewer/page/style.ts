import type {
  CircleLayerSpecification,
  ExpressionSpecification,
  FillLayerSpecification,
  FilterSpecification,
  LayerSpecification,
  LineLayerSpecification,
  StyleSpecification,
} from "maplibre-gl";
import type { Subject } from "./subject.js";

/** The names of the map's sources. */
export const TILES = "archive";
export const FEATURES = "features";

/** From the bottom up. Each is an empty marker in the style, under which that part of every layer is drawn. */
export const STRATA = ["fill", "outline", "line", "point"] as const;

export type LayerStyles = {
  fill: FillLayerSpecification;
  outline: LineLayerSpecification;
  line: LineLayerSpecification;
  point: CircleLayerSpecification;
};

export function baseStyle({ extent, tiles }: Subject): StyleSpecification {
  const paper: LayerSpecification = { id: "paper", type: "background", paint: { "background-color": "#ffffff" } };
  const markers = STRATA.map((id): LayerSpecification => ({ id, type: "background", layout: { visibility: "none" } }));
  if (!tiles) return { version: 8, sources: {}, layers: [paper, ...markers] };
  const pyramid = { tiles: [`${TILES}://{z}/{x}/{y}`], minzoom: extent.minZoom, maxzoom: extent.maxZoom };
  if (tiles.kind === "raster") {
    return {
      version: 8,
      sources: { [TILES]: { type: "raster", tileSize: 256, ...pyramid } },
      layers: [
        paper,
        { id: "raster", type: "raster", source: TILES, paint: { "raster-fade-duration": 0 } },
        ...markers,
      ],
    };
  }
  // MapLibre loads no tiles until a layer uses them, and only the tiles may say what layers there are.
  const probe: LayerSpecification = { id: "probe", type: "circle", source: TILES, "source-layer": "-", filter: false };
  return {
    version: 8,
    sources: { [TILES]: { type: "vector", encoding: tiles.kind, ...pyramid } },
    layers: [paper, probe, ...markers],
  };
}

const only = (type: string): FilterSpecification => ["in", ["geometry-type"], ["literal", [type, `Multi${type}`]]];

/**
 * Outlines are lines, not the fill's own edge. A line is clipped to its tile, which hides the cut along the buffer, and
 * its round joins leave a dot for a polygon far smaller than a pixel.
 */
export function layerStyles(
  name: string,
  colour: string | ExpressionSpecification,
  from: { source: string; "source-layer"?: string },
  polygons = { fill: 0.3, outline: 1 },
): LayerStyles {
  const stroke = { ...from, type: "line", layout: { "line-join": "round", "line-cap": "round" } } as const;
  return {
    fill: {
      ...from,
      id: `fill:${name}`,
      type: "fill",
      filter: only("Polygon"),
      paint: { "fill-color": colour, "fill-opacity": polygons.fill, "fill-antialias": false },
    },
    outline: {
      ...stroke,
      id: `outline:${name}`,
      filter: only("Polygon"),
      paint: { "line-color": colour, "line-width": polygons.outline },
    },
    line: {
      ...stroke,
      id: `line:${name}`,
      filter: only("LineString"),
      paint: { "line-color": colour, "line-width": 1.5 },
    },
    point: {
      ...from,
      id: `point:${name}`,
      type: "circle",
      filter: only("Point"),
      paint: {
        "circle-color": colour,
        "circle-radius": ["interpolate", ["linear"], ["zoom"], 0, 2.5, 12, 4],
        "circle-stroke-color": "#ffffff",
        "circle-stroke-width": 0.5,
      },
    },
  };
}
