import type { Field } from "../../../client/catalogue/stages.js";
import type { DataType } from "../../../client/catalogue/types.js";

/** A geometry's column, and the two that give its CRS. */
export const geometryColumns = (name: string | undefined): string[] =>
  name === undefined ? [] : [name, `${name}_srid`, `${name}_srid_proj`];

/** An attribute as files know it. */
export interface Attribute {
  name: string;
  /** How many attributes of the same name come before it in its file, or FEATURE_ID. */
  repeat: number;
}

/** The `repeat` of a GeoJSON feature's own id, which is not the property of that name. */
export const FEATURE_ID = -1;

/** The `repeat` of the columns of a layer's second geometry, and of any after it. */
export const FURTHER_GEOMETRY = -2;

export interface FoundAttribute extends Attribute {
  /** See value-kinds.ts. */
  kinds: number;
}

/** An attribute whose column goes by another name. */
export interface Rename extends Attribute {
  column: string;
}

export interface ColumnNames {
  /** Undefined for a table of attributes alone. */
  geometry?: string;
  renames: Rename[];
}

/** The attribute behind each field that is not one of the geometry columns, with the field's place and type. */
export function attributesOf(
  fields: readonly Field[],
  { geometry, renames }: ColumnNames,
): (Attribute & { slot: number; type: DataType })[] {
  const renamed = new Map(renames.map((rename) => [rename.column, rename]));
  const ofGeometry = geometryColumns(geometry);
  return fields.flatMap((field, slot) => {
    if (ofGeometry.includes(field.name)) return [];
    const { name, repeat } = renamed.get(field.name) ?? { name: field.name, repeat: 0 };
    return [{ name, repeat, slot, type: field.type }];
  });
}

export function isFeatureId(attribute: Attribute): boolean {
  return attribute.repeat === FEATURE_ID;
}
