/** What both PMTiles writers ask of their input. */

import type { Field } from "../../catalogue/stages.js";
import { typeName } from "../../catalogue/types.js";
import { schemaFromProto } from "../../connect/data-types.js";
import { GbxError } from "../../errors.js";
import type { Compiler } from "../../plan/compiler.js";
import { column } from "../../plan/expressions.js";
import { project, type Relation } from "../../plan/relations.js";

export const TILE_COLUMNS = ["z", "x", "y", "bytes"];

const has = (fields: readonly Field[], name: string, kinds: readonly string[]): boolean =>
  fields.some((field) => field.name.toLowerCase() === name && kinds.includes(field.type.kind));

export const hasTileAddress = (fields: readonly Field[]): boolean =>
  ["z", "x", "y"].every((name) => has(fields, name, ["tinyint", "smallint", "int", "bigint"]));

/** The frame's columns, checked and in the order of `TILE_COLUMNS`. */
export async function tileRows(compiler: Compiler, input: Relation, format: string): Promise<Relation> {
  const schema = schemaFromProto(await compiler.columns(input));
  const columns = Object.entries(schema).map(([name, type]) => ({ name, type }));
  if (columns.length === TILE_COLUMNS.length && hasTileAddress(columns) && has(columns, "bytes", ["binary"])) {
    return project(input, Object.fromEntries(TILE_COLUMNS.map((name) => [name, column(name)])));
  }
  const found = columns.map(({ name, type }) => `${name} ${typeName(type)}`).join(", ");
  throw new GbxError(
    `${format} takes exactly the columns z INT, x INT, y INT, bytes BINARY, but the frame has ${found}.`,
  );
}

export function checkMetadata(text: string, subject: string): void {
  let isObject = false;
  try {
    isObject = JSON.parse(text) !== undefined && text.trim().startsWith("{");
  } catch {}
  if (!isObject) throw new GbxError(`${subject} must be a JSON object, such as {"name": "roads"}.`);
}
