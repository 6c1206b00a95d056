/** The cells of a frame's first rows, from one query. */

import type { Field } from "../../catalogue/stages.js";
import { ExecutionError } from "../../connect/errors.js";
import type { Compiler } from "../../plan/compiler.js";
import { column } from "../../plan/expressions.js";
import { project, type Relation } from "../../plan/relations.js";
import { rowsOf } from "../../values/rows.js";
import { holdsRasters } from "../columns.js";
import { type Cell, cellOf, excerpt } from "./cell.js";
import {
  PYRAMID,
  RASTER_DETAILS,
  type RasterDetail,
  type RasterExcerpt,
  rasterCell,
  withRasterExcerpt,
} from "./raster-cell.js";

/** Enough for nearly any map tile. */
const MOST_BYTES = 1 << 20;

export async function firstRows(
  compiler: Compiler,
  relation: Relation,
  fields: readonly Field[],
  count: number,
): Promise<Cell[][]> {
  // A frame's own names may repeat.
  const columns = fields.map((field, at) => ({ ...field, name: `c${at}`, isRaster: holdsRasters(field, fields) }));
  const first: Relation = {
    kind: "toDF",
    input: { kind: "limit", input: relation, count },
    names: columns.map(({ name }) => name),
  };
  const rasters = columns.filter(({ isRaster }) => isRaster);
  const excerpts = Object.fromEntries(
    columns.map(({ name, type, isRaster }) => [name, isRaster ? column(name) : excerpt(name, type, MOST_BYTES)]),
  );

  async function fetch([detail, ...lesser]: readonly RasterDetail[]): Promise<Record<string, unknown>[]> {
    const input = rasters.reduce<Relation>((rows, { name }) => withRasterExcerpt(rows, name, detail), first);
    try {
      return rowsOf(await compiler.table(project(input, excerpts)), "text");
    } catch (error) {
      if (rasters.length > 0 && lesser.length > 0 && error instanceof ExecutionError) return fetch(lesser);
      throw error;
    }
  }

  if (rasters.length > 0) await compiler.prepareFunction(PYRAMID);
  return (await fetch(RASTER_DETAILS)).map((row) =>
    columns.map(({ name, type, isRaster }) =>
      isRaster ? rasterCell(row[name] as RasterExcerpt) : cellOf(row[name], type),
    ),
  );
}
