import GeometryFactory from "jsts/org/locationtech/jts/geom/GeometryFactory.js";
import GeoJSONReader from "jsts/org/locationtech/jts/io/GeoJSONReader.js";
import IsValidOp from "jsts/org/locationtech/jts/operation/valid/IsValidOp.js";

const reader = new GeoJSONReader(new GeometryFactory());

/** Why JSTS finds the coordinates of a GeoJSON MultiPolygon invalid, if it does. Rings repeat their first vertex. */
export function invalidReason(polygons: number[][][][]): string | undefined {
  for (const ring of polygons.flat()) {
    if (ring.length < 4) return `Too few points in the ring ${JSON.stringify(ring)}`;
    if (String(ring[0]) !== String(ring.at(-1))) return `Ring is not closed at (${ring[0]})`;
  }
  const check = new IsValidOp(reader.read({ type: "MultiPolygon", coordinates: polygons }));
  if (check.isValid()) return undefined;
  const error = check.getValidationError();
  const { x, y } = error.getCoordinate();
  return `${error.getMessage()} at (${x},${y})`;
}
