/** Places as directions from the Earth's centre, which have no seam at 180° and no trouble at the poles. */

import type { Point } from "../raster/geo-transform.js";

export type Vector = readonly [x: number, y: number, z: number];

export const RADIANS = Math.PI / 180;

export function directionOf(lon: number, lat: number): Vector {
  const reach = Math.cos(lat * RADIANS);
  return [reach * Math.cos(lon * RADIANS), reach * Math.sin(lon * RADIANS), Math.sin(lat * RADIANS)];
}

export const degreesOf = ([x, y, z]: Vector): Point => [
  Math.atan2(y, x) / RADIANS,
  Math.atan2(z, Math.sqrt(x * x + y * y)) / RADIANS,
];

export const plus = (a: Vector, b: Vector): Vector => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const minus = (a: Vector, b: Vector): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const times = (a: Vector, factor: number): Vector => [a[0] * factor, a[1] * factor, a[2] * factor];
export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const length = (a: Vector): number => Math.sqrt(dot(a, a));
export const unit = (a: Vector): Vector => times(a, 1 / length(a));

export const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

export interface Ball {
  readonly centre: Vector;
  readonly radius: number;
}

/** It holds all of a small ring. */
export function ballAround(ring: readonly Vector[]): Ball {
  const centre = unit(ring.reduce(plus));
  return { centre, radius: ring.reduce((most, vertex) => Math.max(most, length(minus(vertex, centre))), 0) };
}

/** Of the arc from `a` to `b`. Taking differences first keeps it precise for arcs of a few centimetres. */
const isLeft = (a: Vector, b: Vector, point: Vector): boolean => dot(a, cross(minus(b, a), minus(point, a))) > 0;

/** Whether a ring's outline crosses a convex ring's, or lies inside it. Both are small, and near each other. */
export function entersConvex(ring: readonly Vector[], convex: readonly Vector[]): boolean {
  let lefts = 0;
  for (let i = 0; i < convex.length; i++) {
    const [a, b] = [convex[i], convex[(i + 1) % convex.length]];
    const sides = ring.map((vertex) => isLeft(a, b, vertex));
    if (sides[0]) lefts++;
    for (let j = 0; j < ring.length; j++) {
      const next = (j + 1) % ring.length;
      if (sides[j] !== sides[next] && isLeft(ring[j], ring[next], a) !== isLeft(ring[j], ring[next], b)) return true;
    }
  }
  return lefts === 0 || lefts === convex.length;
}
