/** What the server is asked about a raster before it is drawn. Only its header is read. */

import type { Polygon } from "geojson";
import type { Bounds } from "../catalogue/web-mercator.js";
import { call, type Expression, literal } from "../plan/expressions.js";

export type RasterFacts = ReadonlyMap<string, string>;

export const factsOf = (tile: Expression): Expression => call("gbx_rst_metadata", tile);

/** GeoJSON of its corners in degrees, which is what a raster with no CRS is taken to be in. */
export function footprintOf(tile: Expression): Expression {
  const named = call("nullif", { kind: "item", child: factsOf(tile), key: literal("crs") }, literal(""));
  const crs = call("coalesce", named, literal("EPSG:4326"));
  return call("gbx_st_asgeojson", call("gbx_st_transformcrs", call("gbx_rst_boundingbox", tile), literal(4326), crs));
}

export function footprintBounds({ coordinates: [corners] }: Polygon): Bounds {
  const [longitudes, latitudes] = [0, 1].map((axis) => corners.map((corner) => corner[axis]));
  return [Math.min(...longitudes), Math.min(...latitudes), Math.max(...longitudes), Math.max(...latitudes)];
}

export function rasterText(facts: RasterFacts): string {
  const [width, height, count, type, driver, crs] = ["width", "height", "count", "dtype", "driver", "crs"].map(
    (name) => facts.get(name) ?? "",
  );
  const crsName = /^\w+\["([^"]{1,40})/.exec(crs)?.[1] ?? crs.slice(0, 40);
  return `${width} × ${height} pixels\n${count} ${count === "1" ? "band" : "bands"} of ${type}\n${driver}, ${crsName || "no CRS"}`;
}
