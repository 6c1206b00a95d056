/** A frame's first geometries, in degrees. */

import { Table } from "apache-arrow";
import type { Geometry, Position } from "geojson";
import { type Field, LONGITUDE_LATITUDE_CODES } from "../../catalogue/stages.js";
import { t } from "../../catalogue/types.js";
import { type Bounds, FURTHEST_LATITUDE, FURTHEST_LONGITUDE } from "../../catalogue/web-mercator.js";
import { GbxError } from "../../errors.js";
import { boundsAround } from "../../jobs/raster/view.js";
import type { Compiler } from "../../plan/compiler.js";
import { call, column, type Expression, literal } from "../../plan/expressions.js";
import { project, type Relation } from "../../plan/relations.js";
import { localRelation } from "../../values/local-relation.js";
import { rowsOf } from "../../values/rows.js";
import { counted } from "../tile-summary.js";
import type { Features } from "../viewer/content.js";
import { attributeColumns, attributeTexts } from "./attributes.js";
import { type Drawing, extentOf, MAP_BYTES } from "./drawing.js";

export interface GeometryRequest {
  readonly name: string;
  /** Empty for longitude and latitude, and NULL where the geometry's own SRID is to say. */
  readonly crs: Expression;
  readonly attributes: readonly Field[];
  readonly colourBy: Features["colourBy"];
  readonly limit: number;
}

interface Shape {
  geojson: string;
  /** Empty for longitude and latitude. */
  readonly crs: string;
  readonly texts: (string | null)[];
}

/** How near the map opens on a lone point. */
const CLOSEST_ZOOM = 16;
/** About a centimetre. */
const STEPS_PER_DEGREE = 1e7;

export async function geometryDrawing(compiler: Compiler, input: Relation, request: GeometryRequest): Promise<Drawing> {
  const { name, attributes, colourBy } = request;
  const { shapes, isSample } = await firstShapes(compiler, input, request);
  await reproject(compiler, shapes);
  const geometries = shapes.map(({ geojson }): Geometry => JSON.parse(geojson));
  const runs = geometries.flatMap(runsOf).filter((run) => run.length > 0);
  if (runs.length === 0)
    throw new GbxError(`explore(): no row has a geometry in "${name}", so there is nothing to draw.`);
  const bounds = boundsAround(runs.map((run) => boundsOfRun(run, name)));
  for (const run of runs) run.forEach(shorten);

  const count = counted(shapes.length, "feature");
  return {
    title: name,
    sample: isSample ? `Only a sample: the first ${count}.` : undefined,
    notes: isSample ? [] : [count],
    extent: extentOf(bounds, 0, CLOSEST_ZOOM),
    features: {
      name,
      attributes: attributes.map((attribute) => attribute.name),
      geometries,
      rows: shapes.map(({ texts }) => texts),
      colourBy,
    },
  };
}

async function firstShapes(
  compiler: Compiler,
  input: Relation,
  { name, crs, attributes, limit }: GeometryRequest,
): Promise<{ shapes: Shape[]; isSample: boolean }> {
  const geometry = column(name);
  const present: Relation = { kind: "filter", input, condition: call("isnotnull", geometry) };
  const rows = project(
    { kind: "limit", input: present, count: limit + 1 },
    {
      geojson: call("gbx_st_asgeojson", geometry),
      srid: call("gbx_st_srid", geometry),
      crs,
      ...attributeColumns(attributes),
    },
  );
  const shapes: Shape[] = [];
  let bytes = 0;
  for await (const batch of compiler.connection.batches(await compiler.compile(rows))) {
    for (const row of rowsOf(new Table(batch), "text")) {
      if (shapes.length === limit || bytes > MAP_BYTES) return { shapes, isSample: true };
      const [geojson, srid, texts] = [String(row.geojson), Number(row.srid), attributeTexts(attributes, row)];
      const own = srid === 0 || LONGITUDE_LATITUDE_CODES.includes(srid) ? "" : `EPSG:${srid}`;
      shapes.push({ geojson, crs: String(row.crs ?? own), texts });
      bytes += geojson.length + texts.join().length;
    }
  }
  return { shapes, isSample: false };
}

/** By a query of its own, so that only shapes that need GDAL have it fetched, and the frame is computed once. */
async function reproject(compiler: Compiler, shapes: readonly Shape[]): Promise<void> {
  const projected = shapes.filter(({ crs }) => crs !== "");
  if (projected.length === 0) return;
  const rows = projected.map(({ geojson, crs }) => ({ geojson, crs }));
  const sent: Relation = { kind: "leaf", make: localRelation(rows, { geojson: t.string, crs: t.string }) };
  const bare = call("gbx_st_setsrid", call("gbx_st_fromgeojson", column("geojson")), literal(0));
  const geojson = call("gbx_st_asgeojson", call("gbx_st_transformcrs", bare, literal(4326), column("crs")));
  rowsOf(await compiler.table(project(sent, { geojson }))).forEach((row, at) => {
    projected[at].geojson = String(row.geojson);
  });
}

/** Its rings and lines, and each point alone. */
function runsOf(geometry: Geometry): Position[][] {
  switch (geometry.type) {
    case "GeometryCollection":
      return geometry.geometries.flatMap(runsOf);
    case "Point":
      return geometry.coordinates.length > 0 ? [[geometry.coordinates]] : [];
    case "MultiPoint":
      return geometry.coordinates.filter((point) => point.length > 0).map((point) => [point]);
    case "LineString":
      return [geometry.coordinates];
    case "MultiPolygon":
      return geometry.coordinates.flat();
    default:
      return geometry.coordinates;
  }
}

function boundsOfRun(run: readonly Position[], name: string): Bounds {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of run) {
    if (!(Math.abs(x) <= FURTHEST_LONGITUDE && Math.abs(y) <= FURTHEST_LATITUDE)) {
      throw new GbxError(
        `explore(): "${name}" has the coordinates ${x}, ${y}, which are not degrees. Pass its CRS, such as crs: "EPSG:27700".`,
      );
    }
    [west, south, east, north] = [Math.min(west, x), Math.min(south, y), Math.max(east, x), Math.max(north, y)];
  }
  return [west, south, east, north];
}

function shorten(position: Position): void {
  const [x, y] = position.map((degrees) => Math.round(degrees * STEPS_PER_DEGREE) / STEPS_PER_DEGREE);
  position.splice(0, position.length, x, y);
}
