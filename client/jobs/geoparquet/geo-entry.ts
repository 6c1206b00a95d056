/** What the `geo` metadata says of one column. */

import type { Compiler } from "../../plan/compiler.js";
import { call, column, literal } from "../../plan/expressions.js";
import { project, type Relation } from "../../plan/relations.js";
import { onlyCrs, projJsonOf, WGS84_SPELLINGS } from "../vector/crs.js";
import { LAYER_TYPES } from "../vector/layer-type.js";

/** More than there are types and dimensions, so that any second CRS is among them. */
const MOST_KINDS = 64;

/** `shapes` has `wkb`, as little-endian ISO WKB, and `crs`. */
export async function describeGeometry(compiler: Compiler, shapes: Relation, target: string): Promise<object> {
  const present: Relation = { kind: "filter", input: shapes, condition: call("isnotnull", column("wkb")) };
  const rows = project(present, { code: call("substring", column("wkb"), literal(2), literal(4)), crs: column("crs") });
  const distinct: Relation = { kind: "deduplicate", input: rows, names: ["code", "crs"] };
  const table = await compiler.table({ kind: "limit", input: distinct, count: MOST_KINDS });
  const kinds: { code: Uint8Array; crs: string }[] = table.toArray();

  const spellings = kinds.map(({ crs }) => (WGS84_SPELLINGS.includes(crs) ? WGS84_SPELLINGS[0] : crs));
  const crs = onlyCrs([...new Set(spellings)].sort(), target);
  const codes = [...new Set(kinds.map(({ code }) => Buffer.from(code).readUInt32LE()))].sort((a, b) => a - b);
  // Version 1.1 has no names for the types with M. An empty list means any type.
  const named = codes.some((code) => code >= 2000) ? [] : codes;
  return {
    encoding: "WKB",
    geometry_types: named.map((code) => `${LAYER_TYPES[code % 1000]}${code >= 1000 ? " Z" : ""}`),
    crs: await projJsonOf(compiler, crs),
  };
}
