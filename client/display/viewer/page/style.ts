import type { FilterSpecification, LayerSpecification, StyleSpecification } from "maplibre-gl";
import type { Archive } from "./archive.js";

export const SOURCE = "archive";

/** From the bottom up. Each is an empty marker in the style, under which that part of every layer is drawn. */
export const STRATA = ["fill", "outline", "line", "point"] as const;
type Stratum = (typeof STRATA)[number];

const PALETTE = ["#1f6fd0", "#e2571e", "#1b9a4b", "#b83bb5", "#c79500", "#0e9aa7", "#d62753", "#6a4fd8"];

/** Past the palette, hues a golden angle apart never repeat. */
export function layerColour(index: number): string {
  return PALETTE[index] ?? `hsl(${(index * 137.508) % 360}, 55%, 38%)`;
}

export function baseStyle({ header, kind }: Archive): StyleSpecification {
  const tiles = { tiles: [`${SOURCE}://{z}/{x}/{y}`], minzoom: header.minZoom, maxzoom: header.maxZoom };
  const background: LayerSpecification = { id: "paper", type: "background", paint: { "background-color": "#ffffff" } };
  if (kind === "raster") {
    return {
      version: 8,
      sources: { [SOURCE]: { type: "raster", tileSize: 256, ...tiles } },
      layers: [background, { id: "raster", type: "raster", source: SOURCE, paint: { "raster-fade-duration": 0 } }],
    };
  }
  const markers = STRATA.map((id): LayerSpecification => ({ id, type: "background", layout: { visibility: "none" } }));
  // MapLibre loads no tiles until a layer uses them, and only the tiles may say what layers there are.
  const probe: LayerSpecification = { id: "probe", type: "circle", source: SOURCE, "source-layer": "-", filter: false };
  return {
    version: 8,
    sources: { [SOURCE]: { type: "vector", encoding: kind, ...tiles } },
    layers: [background, probe, ...markers],
  };
}

const only = (type: string): FilterSpecification => ["in", ["geometry-type"], ["literal", [type, `Multi${type}`]]];

/**
 * Outlines are lines, not the fill's own edge. A line is clipped to its tile, which hides the cut along the buffer, and
 * its round joins leave a dot for a polygon far smaller than a pixel.
 */
export function layerStyles(name: string, colour: string): Record<Stratum, LayerSpecification> {
  const from = { source: SOURCE, "source-layer": name };
  const stroke = { ...from, type: "line", layout: { "line-join": "round", "line-cap": "round" } } as const;
  return {
    fill: {
      ...from,
      id: `fill:${name}`,
      type: "fill",
      filter: only("Polygon"),
      paint: { "fill-color": colour, "fill-opacity": 0.3, "fill-antialias": false },
    },
    outline: {
      ...stroke,
      id: `outline:${name}`,
      filter: only("Polygon"),
      paint: { "line-color": colour, "line-width": 1 },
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
