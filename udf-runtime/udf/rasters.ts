/** Opens the tiles that a user's function takes as rasters, and encodes the rasters that it gives. */

import type { DataType } from "../../client/catalogue/types.js";
import type { UdfRequest } from "../../client/udf/definition.js";
import { holdsRaster, isRaster, type NewRaster, type Raster } from "../../client/udf/raster.js";
import { Tile } from "../raster/tile.js";
import type { Body } from "./load.js";
import { decoded, encoded } from "./pixels.js";

interface TileRow {
  readonly cellid: bigint | null;
  readonly raster: Uint8Array | null;
  readonly metadata: ReadonlyMap<string, string> | null;
}

const LONGEST_PATH = 4096;

/** Each result is encoded at once, so that only one row's pixels are held at a time. */
export function withRasters(body: Body, { form, rasterArguments, returns }: UdfRequest): Body {
  if (rasterArguments.length === 0 && !holdsRaster(returns)) return body;
  const open = (value: unknown): unknown =>
    form === "aggregate" ? (value as (TileRow | null)[]).map(opened) : opened(value as TileRow | null);
  const finish = (result: unknown): unknown =>
    form === "table" ? storedRows(returns, result) : stored(returns, result);
  return (...args) => {
    const result = body(...args.map((value, index) => (rasterArguments.includes(index) ? open(value) : value)));
    return result instanceof Promise ? result.then(finish) : finish(result);
  };
}

function opened(row: TileRow | null): Raster | null {
  if (!row?.raster) return null;
  // Spark has cast a path to BINARY. No raster's file is one short line of text.
  const isPath = row.raster.length > 0 && row.raster.length < LONGEST_PATH && row.raster.every((byte) => byte >= 0x20);
  using tile = new Tile(
    isPath ? Buffer.from(row.raster).toString() : row.raster,
    row.cellid,
    row.metadata ?? undefined,
  );
  return decoded(tile);
}

function stored(type: DataType, value: unknown): unknown {
  if (typeof value !== "object" || value === null || type.kind !== "struct") return value;
  if (isRaster(type)) return encoded(value as NewRaster);
  return Object.fromEntries(
    Object.entries(value).map(([name, field]) => [
      name,
      Object.hasOwn(type.fields, name) ? stored(type.fields[name], field) : field,
    ]),
  );
}

function storedRows(type: DataType, rows: unknown): unknown {
  if (typeof rows !== "object" || rows === null || !(Symbol.iterator in rows || Symbol.asyncIterator in rows))
    return rows;
  return (async function* () {
    for await (const row of rows as AsyncIterable<unknown>) yield stored(type, row);
  })();
}
