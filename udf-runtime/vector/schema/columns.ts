import { type DataType, t } from "../../../client/catalogue/types.js";
import { InputError } from "../../input-error.js";
import { MAX_COLUMNS } from "../limits.js";
import { typeFor } from "./value-kinds.js";

export const GEOMETRY = "geom_0";
export const SRID = "geom_0_srid";
export const PROJ = "geom_0_srid_proj";
const GEOMETRY_COLUMNS = [GEOMETRY, SRID, PROJ];

export interface Field {
  name: string;
  type: DataType;
}

/** An attribute as files know it. */
export interface Attribute {
  name: string;
  /** How many attributes of the same name come before it in its file, or FEATURE_ID. */
  repeat: number;
}

/** The `repeat` of a GeoJSON feature's own id, which is not the property of that name. */
export const FEATURE_ID = -1;

export interface FoundAttribute extends Attribute {
  /** See value-kinds.ts. */
  kinds: number;
}

/** An attribute whose column goes by another name. */
export interface Rename extends Attribute {
  column: string;
}

/** One schema for many files. Attributes are matched by exact name, and come in the order in which they first appear. */
export function mergeColumns(found: Iterable<FoundAttribute>, asWKB: boolean): { fields: Field[]; renames: Rename[] } {
  const merged = new Map<string, FoundAttribute>();
  for (const attribute of found) {
    const key = `${attribute.repeat} ${attribute.name}`;
    merged.set(key, { ...attribute, kinds: attribute.kinds | (merged.get(key)?.kinds ?? 0) });
  }
  if (merged.size > MAX_COLUMNS) {
    throw new InputError(
      `The input has more than ${MAX_COLUMNS} columns in all, which is the limit. Read fewer files.`,
    );
  }
  const all = [...merged.values()];
  const attributes = [...all.filter(isFeatureId), ...all.filter((attribute) => !isFeatureId(attribute))];
  const names = uniqueNames(attributes);
  return {
    fields: [
      ...attributes.map(({ kinds }, i) => ({ name: names[i], type: typeFor(kinds) })),
      { name: GEOMETRY, type: asWKB ? t.binary : t.string },
      { name: SRID, type: t.string },
      { name: PROJ, type: t.string },
    ],
    renames: attributes.flatMap(({ name, repeat }, i) =>
      names[i] === name && repeat === 0 ? [] : [{ name, repeat, column: names[i] }],
    ),
  };
}

/** The attribute behind each field that is not one of the geometry columns, with the field's place and type. */
export function attributesOf(
  fields: readonly Field[],
  renames: readonly Rename[],
): (Attribute & { slot: number; type: DataType })[] {
  const renamed = new Map(renames.map((rename) => [rename.column, rename]));
  return fields.flatMap((field, slot) => {
    if (GEOMETRY_COLUMNS.includes(field.name)) return [];
    const { name, repeat } = renamed.get(field.name) ?? { name: field.name, repeat: 0 };
    return [{ name, repeat, slot, type: field.type }];
  });
}

function isFeatureId(attribute: Attribute): boolean {
  return attribute.repeat === FEATURE_ID;
}

/** Spark ignores case in names. Every attribute that can keep its name does so before any new name is made. */
function uniqueNames(attributes: readonly Attribute[]): string[] {
  const taken = new Set(GEOMETRY_COLUMNS);
  const claim = (name: string) => taken.size < taken.add(name.toLowerCase()).size;
  const kept = attributes.map(({ name, repeat }) => repeat === 0 && name !== "" && claim(name));
  return attributes.map(({ name }, position) => {
    if (kept[position]) return name;
    const stem = name === "" ? `field_${position}` : name;
    let unique = stem;
    for (let suffix = 1; !claim(unique); suffix++) unique = `${stem}_${suffix}`;
    return unique;
  });
}
