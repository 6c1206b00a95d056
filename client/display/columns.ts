/** A frame's columns, and which of them hold rasters. */

import type { Field } from "../catalogue/stages.js";
import type { DataType } from "../catalogue/types.js";
import { fieldsFromProto } from "../connect/data-types.js";
import type { Compiler } from "../plan/compiler.js";
import type { Relation } from "../plan/relations.js";

const learnt = new WeakMap<Relation, readonly Field[]>();

/** In order, and with any repeated names. */
export async function fieldsOf(compiler: Compiler, relation: Relation): Promise<readonly Field[]> {
  const fields = fieldsFromProto(await compiler.columns(relation));
  learnt.set(relation, fields);
  return fields;
}

const KEEPS_COLUMNS = new Set<Relation["kind"]>([
  ...(["filter", "sort", "limit", "offset", "sample", "deduplicate"] as const),
  ...(["repartition", "coalesce", "hint", "alias", "watermark"] as const),
]);

/** Those that were declared, or that the server has told of before. */
export function knownFields(relation: Relation): readonly Field[] | undefined {
  if (learnt.has(relation)) return learnt.get(relation);
  if (relation.kind === "conform") return Object.entries(relation.schema).map(([name, type]) => ({ name, type }));
  return KEEPS_COLUMNS.has(relation.kind) && "input" in relation ? knownFields(relation.input) : undefined;
}

export const isTileType = (type: DataType): boolean =>
  type.kind === "struct" && Object.keys(type.fields).join() === "cellid,raster,metadata";

/** A tile, or the content of one whose fields are columns, as they are after `lateral`. */
export function holdsRasters({ name, type }: Field, fields: readonly Field[]): boolean {
  const isSpread = name === "raster" && type.kind === "binary" && fields.some((other) => other.name === "cellid");
  return isSpread || isTileType(type);
}
