/** Where a raster's pixels are. Columns and rows count from the outer corner of the first pixel. */

/** In GDAL's order. */
export type GeoTransform = readonly [
  upperLeftX: number,
  scaleX: number,
  skewX: number,
  upperLeftY: number,
  skewY: number,
  scaleY: number,
];

export type Point = [x: number, y: number];
export type Box = readonly [xmin: number, ymin: number, xmax: number, ymax: number];

export interface Window {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export const toWorld = (t: GeoTransform, column: number, row: number): Point => [
  t[0] + column * t[1] + row * t[2],
  t[3] + column * t[4] + row * t[5],
];

export function toPixel(t: GeoTransform, x: number, y: number): Point {
  const [east, north] = [x - t[0], y - t[3]];
  // One division keeps a point that is on a pixel's edge there.
  if (t[2] === 0 && t[4] === 0) return [east / t[1], north / t[5]];
  const determinant = t[1] * t[5] - t[2] * t[4];
  return [(east * t[5] - north * t[2]) / determinant, (north * t[1] - east * t[4]) / determinant];
}

export function boxAround(points: readonly Point[]): Box {
  let [xmin, ymin, xmax, ymax] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points)
    [xmin, ymin, xmax, ymax] = [Math.min(xmin, x), Math.min(ymin, y), Math.max(xmax, x), Math.max(ymax, y)];
  return [xmin, ymin, xmax, ymax];
}

export const cornersOf = ([xmin, ymin, xmax, ymax]: Box): Point[] => [
  [xmin, ymin],
  [xmax, ymin],
  [xmax, ymax],
  [xmin, ymax],
];

/** Around the outer edges of the pixels. */
export const extentOf = (t: GeoTransform, width: number, height: number): Box =>
  boxAround(cornersOf([0, 0, width, height]).map(([column, row]) => toWorld(t, column, row)));

/** The whole pixels that cover a box of columns and rows, cut to `within`. Undefined if none are left. */
export function windowOver([xmin, ymin, xmax, ymax]: Box, within: Window): Window | undefined {
  const [left, top] = [Math.max(within.left, Math.floor(xmin)), Math.max(within.top, Math.floor(ymin))];
  // A box with no width still lies in a pixel.
  const right = Math.min(within.left + within.width, Math.max(Math.ceil(xmax), Math.floor(xmin) + 1));
  const bottom = Math.min(within.top + within.height, Math.max(Math.ceil(ymax), Math.floor(ymin) + 1));
  return left < right && top < bottom ? { left, top, width: right - left, height: bottom - top } : undefined;
}
