import type { Field } from "../../../client/catalogue/stages.js";
import { t } from "../../../client/catalogue/types.js";
import { InputError } from "../../input-error.js";
import { MAX_COLUMNS } from "../limits.js";
import {
  type Attribute,
  type ColumnNames,
  type FoundAttribute,
  FURTHER_GEOMETRY,
  geometryColumns,
  isFeatureId,
} from "./attribute.js";
import { typeFor } from "./value-kinds.js";

/** One schema for many files. Attributes are matched by exact name, and come in the order in which they first appear. */
export function mergeColumns(
  found: Iterable<FoundAttribute>,
  geometry: string | undefined,
  asWKB: boolean,
): { fields: Field[]; names: ColumnNames } {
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
  const ofGeometry = geometryColumns(geometry);
  const names = uniqueNames(attributes, ofGeometry);
  const fieldsOf = (areFurther: boolean): Field[] =>
    attributes.flatMap(({ repeat, kinds }, i) =>
      (repeat === FURTHER_GEOMETRY) === areFurther ? [{ name: names[i], type: typeFor(kinds) }] : [],
    );
  const renames = attributes.flatMap(({ name, repeat }, i) =>
    names[i] === name && repeat === 0 ? [] : [{ name, repeat, column: names[i] }],
  );
  return {
    fields: [
      ...fieldsOf(false),
      ...ofGeometry.map((name, i) => ({ name, type: i === 0 && asWKB ? t.binary : t.string })),
      ...fieldsOf(true),
    ],
    names: { geometry, renames },
  };
}

/** Spark ignores case in names. Every attribute that can keep its name does so before any new name is made. */
function uniqueNames(attributes: readonly Attribute[], reserved: readonly string[]): string[] {
  const taken = new Set(reserved.map((name) => name.toLowerCase()));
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
