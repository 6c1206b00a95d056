/** Rows of map tiles. Spark joins those of the lower zooms into an archive, which merges tiles of one address. */

import { GbxError } from "../../errors.js";
import type { Compiler } from "../../plan/compiler.js";
import { alias, call, column, literal } from "../../plan/expressions.js";
import { project, type Relation } from "../../plan/relations.js";
import { rowsOf } from "../../values/rows.js";
import { counted } from "../tile-summary.js";
import { zoomSample } from "./archive-drawing.js";
import { type Drawing, MAP_BYTES } from "./drawing.js";
import { bytesDrawing } from "./explore-archive.js";

/** `name` is that of the column of bytes. */
export async function tileDrawing(compiler: Compiler, input: Relation, name: string, limit: number): Promise<Drawing> {
  const tiles = project(input, { z: column("z"), x: column("x"), y: column("y"), bytes: column(name) });
  const zooms = await zoomSizes(compiler, tiles);
  if (zooms.length === 0) throw new GbxError(`explore(): no row has a tile in "${name}", so there is nothing to draw.`);

  let [rows, bytes] = [0, 0];
  const fitting = zooms.filter((zoom) => {
    rows += zoom.rows;
    bytes += zoom.bytes;
    return rows <= limit && bytes <= MAP_BYTES;
  });
  const [lowest] = zooms;
  const { z } = fitting.at(-1) ?? lowest;
  const lower: Relation = { kind: "filter", input: tiles, condition: call("<=", column("z"), literal(z)) };
  const count = Math.min(limit, Math.ceil((MAP_BYTES * lowest.rows) / lowest.bytes));
  const shown: Relation = fitting.length > 0 ? lower : { kind: "limit", input: lower, count };

  const results = [call("gbx_pmtiles_agg", ...["bytes", "z", "x", "y"].map(column))];
  const archive = await compiler.table({ kind: "aggregate", input: shown, groups: [], results });
  const drawing = await bytesDrawing(name, archive.getChildAt(0)?.get(0) ?? new Uint8Array());
  const sample =
    fitting.length > 0
      ? zoomSample(z, zooms[zooms.length - 1].z)
      : `Only a sample: the first ${counted(count, "row")} of zoom ${z}.`;
  return { ...drawing, sample: drawing.sample ?? sample };
}

async function zoomSizes(compiler: Compiler, tiles: Relation): Promise<{ z: number; rows: number; bytes: number }[]> {
  const size = call("octet_length", column("bytes"));
  const table = await compiler.table({
    kind: "aggregate",
    input: { kind: "filter", input: tiles, condition: call(">", size, literal(0)) },
    groups: [column("z")],
    results: [alias(call("count", literal(1)), "rows"), alias(call("sum", size), "bytes")],
  });
  return rowsOf(table)
    .map(({ z, rows, bytes }) => ({ z: Number(z), rows: Number(rows), bytes: Number(bytes) }))
    .sort((a, b) => a.z - b.z);
}
