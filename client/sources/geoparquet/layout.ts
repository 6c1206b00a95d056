/** The columns that GeoParquet files give, each alone and all together. */

import type { Field } from "../../catalogue/stages.js";
import { type DataType, t, typeName } from "../../catalogue/types.js";
import { GbxError } from "../../errors.js";
import { type Expression, literal } from "../../plan/expressions.js";
import { parquetColumn } from "./column-types.js";
import type { FolderValue } from "./folder-values.js";
import type { Footer } from "./footer.js";
import { geometryColumns } from "./geo-metadata.js";

export interface LaidColumn extends Field {
  readonly value: Expression;
  /** It has nothing but NULLs, so any type suits it. */
  readonly isUntyped?: boolean;
}

export interface Layout {
  /** What Spark reads. */
  readonly stored: readonly Field[];
  readonly attributes: readonly LaidColumn[];
  /** Each followed by its companions. */
  readonly geometries: readonly LaidColumn[];
}

/** `constants` become attributes too, unless the file has columns of their names. */
export function layoutOf(
  footer: Pick<Footer, "path" | "columns" | "entries">,
  constants: readonly FolderValue[] = [],
): Layout {
  const described = geometryColumns(footer);
  const columns = footer.columns
    .filter(({ element }) => !described.some(({ covering }) => covering === element.name))
    .map((node) => ({ ...parquetColumn(node), isUntyped: node.element.logical_type?.type === "NULL" }));
  const geometries = described.flatMap(({ name, srid, proj }): LaidColumn[] => [
    ...columns.filter((column) => column.name === name),
    { name: `${name}_srid`, type: t.string, value: literal(srid) },
    { name: `${name}_srid_proj`, type: t.string, value: literal(proj) },
  ]);
  const taken = new Set([...columns, ...geometries].map(({ name }) => name.toLowerCase()));
  const freeName = (name: string): string => {
    if (!geometries.some((other) => other.name.toLowerCase() === name.toLowerCase())) return name;
    let suffix = 1;
    while (taken.has(`${name.toLowerCase()}_${suffix}`)) suffix++;
    return `${name}_${suffix}`;
  };
  const attributes = columns
    .filter((column) => !geometries.includes(column))
    .map((column) => ({ ...column, name: freeName(column.name) }));
  const added = constants
    .filter(([name]) => !taken.has(name.toLowerCase()))
    .map(([name, value]) => ({ name, type: t.string, value: literal(value) }));
  return {
    stored: columns.map(({ name, stored }) => ({ name, type: stored })),
    attributes: [...attributes, ...added],
    geometries,
  };
}

/** Each of these holds every value of those before it. */
const WIDENINGS: readonly (readonly DataType["kind"][])[] = [
  ["tinyint", "smallint", "int", "bigint"],
  ["tinyint", "smallint", "int", "double"],
  ["float", "double"],
];

/** Columns are matched by name, and come in the order in which they first appear, with geometry last. */
export function mergedFields(files: readonly { readonly path: string; readonly layout: Layout }[]): Field[] {
  const merged = new Map<string, LaidColumn & { path: string }>();
  for (const part of ["attributes", "geometries"] as const) {
    for (const { path, layout } of files) {
      for (const column of layout[part]) {
        const known = merged.get(column.name)?.isUntyped ? undefined : merged.get(column.name);
        if (known && (column.isUntyped || holds(known.type, column.type))) continue;
        if (known && !holds(column.type, known.type)) {
          throw new GbxError(
            `${path}: column "${column.name}" is ${typeName(column.type)}, but in ${known.path} it is ` +
              `${typeName(known.type)}. Read the files apart.`,
          );
        }
        merged.set(column.name, { ...column, path });
      }
    }
  }
  return [...merged.values()].map(({ name, type }) => ({ name, type }));
}

const holds = (wide: DataType, narrow: DataType): boolean =>
  typeName(wide) === typeName(narrow) ||
  WIDENINGS.some((kinds) => kinds.includes(narrow.kind) && kinds.indexOf(wide.kind) > kinds.indexOf(narrow.kind));
