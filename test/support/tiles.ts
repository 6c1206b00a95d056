import { classifyRings, VectorTile } from "@mapbox/vector-tile";
import { PbfReader } from "pbf";
import { openArchive } from "./archive.js";

export interface Decoded {
  layer: string;
  extent: number;
  id: number | undefined;
  type: "point" | "line" | "polygon";
  properties: Record<string, unknown>;
  /** Points, lines or closed rings, in tile units. */
  paths: number[][][];
  /** For a polygon: its rings grouped as GeoJSON's MultiPolygon has them. */
  polygons: number[][][][];
}

/** A tile's features as `@mapbox/vector-tile` reads them. */
export function decode(bytes: Uint8Array | null | undefined): Decoded[] {
  if (!bytes) return [];
  const pairs = (path) => path.map(({ x, y }) => [x, y]);
  return Object.values(new VectorTile(new PbfReader(bytes)).layers).flatMap((layer) =>
    Array.from({ length: layer.length }, (_, index) => {
      const feature = layer.feature(index);
      const geometry = feature.loadGeometry();
      return {
        layer: layer.name,
        extent: layer.extent,
        id: feature.id,
        type: (["point", "line", "polygon"] as const)[feature.type - 1],
        properties: { ...feature.properties },
        paths: geometry.map(pairs),
        polygons: feature.type === 3 ? classifyRings(geometry).map((rings) => rings.map(pairs)) : [],
      };
    }),
  );
}

/** Every tile of an archive, by `z/x/y`. */
export async function decodeArchive(archive: string | Uint8Array): Promise<Map<string, Decoded[]>> {
  const tiles = [...(await openArchive(archive)).tiles()];
  return new Map(tiles.map(({ z, x, y, bytes }) => [`${z}/${x}/${y}`, decode(bytes)]));
}

/** A place in tiles of a zoom, with fractions, by the formula that OpenStreetMap publishes. */
export function inTiles(lon: number, lat: number, zoom: number): [number, number] {
  const y = (1 - Math.asinh(Math.tan((lat * Math.PI) / 180)) / Math.PI) / 2;
  return [((lon + 180) / 360) * 2 ** zoom, y * 2 ** zoom];
}

/** The tile that holds a place, and the place in its units. */
export function locate(lon: number, lat: number, zoom: number): { key: string; unit: [number, number] } {
  const place = inTiles(lon, lat, zoom).map((value) => Math.max(0, Math.min(value, 2 ** zoom - 1e-9)));
  const [x, y] = place.map(Math.floor);
  return { key: `${zoom}/${x}/${y}`, unit: [(place[0] - x) * 4096, (place[1] - y) * 4096] };
}

/** Positive for a shell. */
export const areaOf = (ring: number[][]): number =>
  ring.reduce((sum, [x, y], i) => sum + x * ring[(i + 1) % ring.length][1] - ring[(i + 1) % ring.length][0] * y, 0) / 2;

export const totalArea = (features: Decoded[]): number =>
  features.flatMap((feature) => feature.paths).reduce((sum, ring) => sum + areaOf(ring), 0);

/** By the even-odd rule. */
export function contains(rings: number[][][], [px, py]: number[]): boolean {
  let inside = false;
  for (const ring of rings) {
    ring.forEach(([ax, ay], i) => {
      const [bx, by] = ring[(i + 1) % ring.length];
      if (ay > py !== by > py && px < ax + ((py - ay) / (by - ay)) * (bx - ax)) inside = !inside;
    });
  }
  return inside;
}

/** To the nearest segment or lone vertex. */
export function distanceTo(paths: number[][][], [px, py]: number[]): number {
  let least = Number.POSITIVE_INFINITY;
  for (const path of paths) {
    path.forEach(([ax, ay], i) => {
      const [bx, by] = path[i + 1] ?? path[i];
      const along = Math.max(
        0,
        Math.min(1, ((px - ax) * (bx - ax) + (py - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2) || 0),
      );
      least = Math.min(least, Math.hypot(px - ax - along * (bx - ax), py - ay - along * (by - ay)));
    });
  }
  return least;
}

export const wktPath = (path: number[][]): string => `(${path.map((vertex) => vertex.join(" ")).join(", ")})`;

export const wktPolygon = (...rings: number[][][]): string =>
  `POLYGON (${rings.map((ring) => wktPath([...ring, ring[0]])).join(", ")})`;

export const box = (west: number, south: number, east: number, north: number): number[][] => [
  [west, south],
  [east, south],
  [east, north],
  [west, north],
];
