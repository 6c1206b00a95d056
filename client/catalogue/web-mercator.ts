/** Which XYZ tiles a place meets. */

/** In degrees. `west` is above `east` where it crosses 180°. */
export type Bounds = readonly [west: number, south: number, east: number, north: number];

/** On the world's square, whose side is 1, from its north-west corner. */
export type Area = readonly [left: number, top: number, right: number, bottom: number];

/** The last column and row are included. */
export type TileRange = readonly [left: number, top: number, right: number, bottom: number];

export const MERCATOR_LATITUDE = 85.0511287798066;

/** Past these, coordinates are taken to be projected. Up to them, they are wrapped or clamped. */
export const FURTHEST_LONGITUDE = 540;
export const FURTHEST_LATITUDE = 91;

/** The highest that `rst_xyzpyramid` draws. */
export const MAX_PYRAMID_ZOOM = 20;

/** The side of an archive's tiles. */
export const TILE_PIXELS = 256;

/** Tiles are warped in aligned blocks of at most this many pixels a side, since each warp takes a while to set up. */
export const BLOCK_PIXELS = 1024;

/** Under a millimetre. An edge that lies on a tile's edge does not reach into the next. */
const SLACK = 1e-11;

export const mercatorX = (longitude: number): number => (longitude + 180) / 360;

export function mercatorY(latitude: number): number {
  const within = Math.min(Math.max(latitude, -MERCATOR_LATITUDE), MERCATOR_LATITUDE);
  return 0.5 - Math.log(Math.tan(Math.PI / 4 + (within * Math.PI) / 360)) / (2 * Math.PI);
}

/** One, or one on each side of 180°, or none if it is all too near a pole. */
export function areasOf([west, south, east, north]: Bounds): Area[] {
  if (south >= MERCATOR_LATITUDE || north <= -MERCATOR_LATITUDE) return [];
  const between = (from: number, to: number): Area => [
    mercatorX(from),
    mercatorY(north),
    mercatorX(to),
    mercatorY(south),
  ];
  return west <= east ? [between(west, east)] : [between(-180, east), between(west, 180)];
}

export function tilesOver([left, top, right, bottom]: Area, zoom: number): TileRange {
  const index = (place: number): number => Math.min(Math.max(Math.floor(place * 2 ** zoom), 0), 2 ** zoom - 1);
  const [x, y] = [index(left + SLACK), index(top + SLACK)];
  return [x, y, Math.max(x, index(right - SLACK)), Math.max(y, index(bottom - SLACK))];
}

export const tileCount = ([left, top, right, bottom]: TileRange): number => (right - left + 1) * (bottom - top + 1);

export const holdsTile = ([left, top, right, bottom]: TileRange, x: number, y: number): boolean =>
  x >= left && x <= right && y >= top && y <= bottom;

/** Undefined where they share nothing. Serves areas and ranges alike. */
export function overlap(one: Area, other: Area): Area | undefined {
  const [left, top] = [Math.max(one[0], other[0]), Math.max(one[1], other[1])];
  const [right, bottom] = [Math.min(one[2], other[2]), Math.min(one[3], other[3])];
  return left <= right && top <= bottom ? [left, top, right, bottom] : undefined;
}

/** The first tiles of the aligned squares, `side` tiles across, that meet any of the ranges. Each comes once. */
export function* squaresOver(ranges: readonly TileRange[], side: number): Generator<[x: number, y: number]> {
  const seen = new Set<string>();
  for (const [left, top, right, bottom] of ranges) {
    for (let y = top - (top % side); y <= bottom; y += side) {
      for (let x = left - (left % side); x <= right; x += side) {
        if (!seen.has(`${x}/${y}`)) yield [x, y];
        seen.add(`${x}/${y}`);
      }
    }
  }
}
