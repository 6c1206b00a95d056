import type { Map as MapView } from "maplibre-gl";
import type { Archive } from "./archive.js";

const MERCATOR_LIMIT = 85.0511;
const MAPLIBRE_MAX_ZOOM = 24;

/** Keeps the map out of zooms too low to have tiles. Above the highest, tiles are enlarged. */
export function zoomRange({ header }: Archive): { minZoom: number; maxZoom: number } {
  return { minZoom: Math.min(header.minZoom, MAPLIBRE_MAX_ZOOM), maxZoom: MAPLIBRE_MAX_ZOOM };
}

/** Shows the whole archive, or its centre where that was chosen or the whole does not fit at its lowest zoom. */
export function showArchive(map: MapView, { header, hasChosenCentre }: Archive): void {
  if (hasChosenCentre) {
    map.jumpTo({ center: [header.centerLon, latitude(header.centerLat)], zoom: header.centerZoom });
    return;
  }
  const east = header.maxLon < header.minLon ? header.maxLon + 360 : header.maxLon;
  map.fitBounds([header.minLon, latitude(header.minLat), east, latitude(header.maxLat)], {
    padding: 24,
    maxZoom: header.maxZoom,
    animate: false,
  });
  const { centerLon, centerLat } = header;
  const centreInBounds =
    centerLon >= header.minLon && centerLon <= east && centerLat >= header.minLat && centerLat <= header.maxLat;
  const cornerInView = map.getBounds().contains([header.minLon, latitude(header.minLat)]);
  if (header.minZoom > 0 && centreInBounds && !cornerInView) map.setCenter([centerLon, latitude(centerLat)]);
}

const latitude = (degrees: number): number => Math.min(Math.max(degrees, -MERCATOR_LIMIT), MERCATOR_LIMIT);
