/** Clipping to a stripe between two parallel lines. Two stripes make a tile. */

import { GeometryType } from "../schema.js";
import { END, MAX_X, MIN_X, PATH_STRIDE, type Shape, START } from "./shape.js";

export const X_AXIS = 0;
export const Y_AXIS = 1;

/** Pushes what lies from `low` to `high` of the paths `from` up to `to`. A point at `high` is outside. */
export function clip(shape: Shape, from: number, to: number, axis: number, low: number, high: number): void {
  for (let path = PATH_STRIDE * from; path < PATH_STRIDE * to; path += PATH_STRIDE) {
    const min = shape.paths[path + MIN_X + axis];
    const max = shape.paths[path + MAX_X + axis];
    if (max < low || min > high || (min === high && shape.type === GeometryType.point)) continue;
    if (min >= low && max <= high) shape.repeatPath(path);
    else clipPath(shape, path, axis, low, high);
  }
}

/**
 * A line ends where it leaves the stripe. A ring runs along the edge to where it comes back (Sutherland-Hodgman), which
 * keeps every winding number inside the stripe and leaves overlapping edges for the repair to remove.
 */
function clipPath(shape: Shape, path: number, axis: number, low: number, high: number): void {
  const isRing = shape.type === GeometryType.polygon;
  const first = 3 * shape.paths[path + START];
  const last = 3 * shape.paths[path + END] - 3;
  // An edge adds two vertices at most.
  shape.reserve((2 * (last - first)) / 3 + 3);
  const vertices = shape.vertices;
  let start = shape.vertexCount;

  for (let a = first; a <= last; a += 3) {
    const from = vertices[a + axis];
    if (from >= low && from <= high) shape.addVertex(vertices[a], vertices[a + 1], vertices[a + 2]);
    if (a === last && !isRing) break;
    const b = a === last ? first : a + 3;
    const to = vertices[b + axis];

    if (from < low && to >= low) addCrossing(shape, a, b, axis, low);
    else if (from > high && to <= high) addCrossing(shape, a, b, axis, high);

    if ((to < low && from >= low) || (to > high && from <= high)) {
      addCrossing(shape, a, b, axis, to < low ? low : high);
      if (!isRing) {
        shape.endPath(start, path);
        start = shape.vertexCount;
      }
    }
  }
  if (shape.vertexCount > start) shape.endPath(start, path);
}

/** No simplification removes a crossing, so neighbouring tiles meet. */
function addCrossing(shape: Shape, a: number, b: number, axis: number, edge: number): void {
  const vertices = shape.vertices;
  const other = 1 - axis;
  const along = (edge - vertices[a + axis]) / (vertices[b + axis] - vertices[a + axis]);
  const across = vertices[a + other] + along * (vertices[b + other] - vertices[a + other]);
  if (axis === X_AXIS) shape.addVertex(edge, across, Number.POSITIVE_INFINITY);
  else shape.addVertex(across, edge, Number.POSITIVE_INFINITY);
}

/** Replaces the shape's paths by their pieces in each copy of the world, moved into the middle one. Gives the first. */
export function wrap(shape: Shape): number {
  const count = shape.pathCount;
  let min = 0;
  let max = 1;
  for (let path = 0; path < PATH_STRIDE * count; path += PATH_STRIDE) {
    min = Math.min(min, shape.paths[path + MIN_X]);
    max = Math.max(max, shape.paths[path + MAX_X]);
  }
  if (min === 0 && max === 1) return 0;

  for (let world = Math.floor(min); world < max; world++) {
    const from = shape.pathCount;
    clip(shape, 0, count, X_AXIS, world, world + 1);
    const to = shape.pathCount;
    // Each copy is written over the piece that it was made from, whose vertices another world may share.
    shape.pathCount = from;
    for (let path = PATH_STRIDE * from; path < PATH_STRIDE * to; path += PATH_STRIDE) {
      const start = shape.vertexCount;
      shape.reserve(shape.paths[path + END] - shape.paths[path + START]);
      const vertices = shape.vertices;
      for (let at = 3 * shape.paths[path + START]; at < 3 * shape.paths[path + END]; at += 3) {
        shape.addVertex(vertices[at] - world, vertices[at + 1], vertices[at + 2]);
      }
      shape.endPath(start, path);
    }
  }
  return count;
}
