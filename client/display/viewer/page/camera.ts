import type { Map as MapView } from "maplibre-gl";
import type { Extent } from "../content.js";
import type { Subject } from "./subject.js";

const MERCATOR_LIMIT = 85.0511;
const MAPLIBRE_MAX_ZOOM = 24;

/** Keeps the map out of zooms too low to have tiles. Above the highest, tiles are enlarged. */
export function zoomRange({ extent }: Subject): { minZoom: number; maxZoom: number } {
  return { minZoom: Math.min(extent.minZoom, MAPLIBRE_MAX_ZOOM), maxZoom: MAPLIBRE_MAX_ZOOM };
}

/** Shows the whole extent, or its centre where that was chosen or the whole does not fit at its lowest zoom. */
export function frame(map: MapView, extent: Extent, hasChosenCentre: boolean): void {
  if (hasChosenCentre) {
    map.jumpTo({ center: [extent.centerLon, latitude(extent.centerLat)], zoom: extent.centerZoom });
    return;
  }
  const east = extent.maxLon < extent.minLon ? extent.maxLon + 360 : extent.maxLon;
  map.fitBounds([extent.minLon, latitude(extent.minLat), east, latitude(extent.maxLat)], {
    padding: 24,
    maxZoom: extent.maxZoom,
    animate: false,
  });
  const { centerLon, centerLat } = extent;
  const centreInBounds =
    centerLon >= extent.minLon && centerLon <= east && centerLat >= extent.minLat && centerLat <= extent.maxLat;
  const cornerInView = map.getBounds().contains([extent.minLon, latitude(extent.minLat)]);
  if (extent.minZoom > 0 && centreInBounds && !cornerInView) map.setCenter([centerLon, latitude(centerLat)]);
}

const latitude = (degrees: number): number => Math.min(Math.max(degrees, -MERCATOR_LIMIT), MERCATOR_LIMIT);
