/** Finds what a frame has to draw: map tiles, rasters or geometries. */

import type { Field } from "../../catalogue/stages.js";
import type { Schema } from "../../catalogue/types.js";
import type { ActionOptions } from "../../connect/action.js";
import { GbxError } from "../../errors.js";
import { hasTileAddress } from "../../jobs/archive/tile-rows.js";
import { geometryAmong } from "../../jobs/geometry-column.js";
import { belongsToGeometry } from "../../jobs/tiling/layer-input.js";
import { sourceCrs } from "../../jobs/tiling/source-crs.js";
import type { Compiler } from "../../plan/compiler.js";
import type { Relation } from "../../plan/relations.js";
import { checkOptionNames, findColumn } from "../../suggest.js";
import { fieldsOf, holdsRasters } from "../columns.js";
import { isNumeric } from "../table/cell.js";
import type { Drawing } from "./drawing.js";
import { geometryDrawing } from "./geometry-drawing.js";
import { checkHeight, DEFAULT_HEIGHT, DrawnMap, type InteractiveMap } from "./interactive-map.js";
import { rasterDrawing } from "./raster-drawing.js";
import { tileDrawing } from "./tile-drawing.js";

/** How a frame with the columns `Name` is drawn. */
export interface ExploreOptions<Name extends string = string> extends ActionOptions {
  /** The column of geometries to draw. Default: map tiles or rasters if there are any, else as for `vectorTiles`. */
  readonly geometry?: Name;
  /** Of the geometries, such as `EPSG:27700`. Default: what the `_srid` companion says, else their own SRID. */
  readonly crs?: string;
  /** Colours geometries by a column: numbers in classes of equal count, and anything else by its commonest values. */
  readonly colorBy?: Name;
  /** The columns that a click shows. Default: all the others. */
  readonly include?: readonly Name[];
  /** The most rows to draw. Default: 10,000 geometries, 100 rasters or 50,000 tiles. */
  readonly limit?: number;
  /** In pixels. Default: 480. */
  readonly height?: number;
}

const OPTIONS = ["geometry", "crs", "colorBy", "include", "limit", "height", "signal", "onProgress"];
const LIMITS = { geometries: 10_000, rasters: 100, tiles: 50_000 };
const MOST_ROWS = 1_000_000;
const TILE_BYTES = /^(bytes|mvt_bytes|mvt|tile)$/i;

export async function explore(compiler: Compiler, input: Relation, options: ExploreOptions): Promise<InteractiveMap> {
  const { limit, height = DEFAULT_HEIGHT } = options;
  checkOptionNames("explore()", options, OPTIONS);
  if (limit !== undefined && !(Number.isInteger(limit) && limit >= 1 && limit <= MOST_ROWS))
    throw new GbxError(`explore(): limit must be a whole number from 1 to ${MOST_ROWS}, not ${limit}.`);
  checkHeight(height);
  return new DrawnMap(await drawingOf(compiler, input, options), height);
}

async function drawingOf(compiler: Compiler, input: Relation, options: ExploreOptions): Promise<Drawing> {
  const { geometry, crs, colorBy, include, limit } = options;
  const fields = await fieldsOf(compiler, input);
  const names = fields.map(({ name }) => name);
  const schema: Schema = Object.fromEntries(fields.map(({ name, type }) => [name, type]));
  const named = (name: string): Field => fields[names.indexOf(findColumn(name, names, "explore(): the frame"))];
  const attributesBeside = (drawn: Field): Field[] =>
    include?.map(named) ??
    fields.filter((field) => field !== drawn && !holdsRasters(field, fields) && !belongsToGeometry(field.name, schema));

  const tiles = geometry === undefined ? tileBytesAmong(fields) : undefined;
  const rasters = geometry === undefined ? fields.find((field) => holdsRasters(field, fields)) : undefined;
  const drawn = tiles ?? rasters ?? geometryAmong(fields, geometry, "geometry", "explore()");
  const { name } = drawn;
  if ((tiles || rasters) && (crs ?? colorBy) !== undefined) {
    throw new GbxError(
      `explore(): crs and colorBy are for geometries, but it would draw "${name}". Name a column as the option "geometry".`,
    );
  }
  if (tiles) return tileDrawing(compiler, input, name, limit ?? LIMITS.tiles);
  const shown = attributesBeside(drawn);
  if (rasters) return rasterDrawing(compiler, input, { name, attributes: shown, limit: limit ?? LIMITS.rasters });

  const coloured = colorBy === undefined ? undefined : named(colorBy);
  const attributes = [...new Set(coloured ? [...shown, coloured] : shown)];
  return geometryDrawing(compiler, input, {
    name,
    crs: sourceCrs(crs, name, names),
    attributes,
    colourBy: coloured && { attribute: attributes.indexOf(coloured), isNumeric: isNumeric(coloured.type) },
    limit: limit ?? LIMITS.geometries,
  });
}

function tileBytesAmong(fields: readonly Field[]): Field | undefined {
  const bytes = fields.find(({ name, type }) => TILE_BYTES.test(name) && type.kind === "binary");
  return hasTileAddress(fields) ? bytes : undefined;
}
