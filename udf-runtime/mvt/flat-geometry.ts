import { LINE, POINT } from "../geometry/parts.js";
import { GeometryType } from "./schema.js";

/** A collection becomes one feature for each kind of part, in this order, so that points are drawn on top. */
export const GEOMETRY_TYPES = [GeometryType.polygon, GeometryType.line, GeometryType.point] as const;

export function typeOfPart(kind: number): number {
  if (kind === POINT) return GeometryType.point;
  return kind === LINE ? GeometryType.line : GeometryType.polygon;
}

/** Of a ring whose vertices are `stride` numbers apart. Positive is clockwise where y points down. */
export function signedArea(vertices: Float64Array, stride: number, start: number, end: number): number {
  const x0 = vertices[stride * start];
  const y0 = vertices[stride * start + 1];
  let sum = 0;
  for (let at = stride * (start + 1); at < stride * (end - 1); at += stride) {
    sum +=
      (vertices[at] - x0) * (vertices[at + stride + 1] - y0) - (vertices[at + stride] - x0) * (vertices[at + 1] - y0);
  }
  return sum / 2;
}
