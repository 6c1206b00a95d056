/** Which of a frame's columns is its geometry. */

import { type DataType, typeName } from "../catalogue/types.js";
import { GbxError } from "../errors.js";
import { columnNamed, findColumn } from "../suggest.js";

interface Column {
  readonly name: string;
  readonly type: DataType;
}

export const isSparkGeometry = ({ kind }: DataType): boolean => kind === "geometry" || kind === "geography";

const canHoldGeometry = ({ type }: Column): boolean =>
  isSparkGeometry(type) || type.kind === "binary" || type.kind === "string";

/** The column that says something of a geometry's CRS, in whatever case. */
export const companionOf = (
  geometry: string,
  suffix: "_srid" | "_srid_proj",
  names: readonly string[],
): string | undefined => columnNamed(geometry + suffix, names);

export function likelyGeometry<C extends Column>(columns: readonly C[]): C | undefined {
  const names = columns.map(({ name }) => name);
  return (
    columns.find((column) => canHoldGeometry(column) && companionOf(column.name, "_srid", names) !== undefined) ??
    columns.find(({ type }) => isSparkGeometry(type)) ??
    columns.find(({ name }) => /^geom(etry|_0)?$/i.test(name)) ??
    columns.find(({ name }) => /^(shape|wk[bt])$/i.test(name))
  );
}

/** `given` is the value of `option`, if there is one. Errors name the `owner`. */
export function geometryAmong<C extends Column>(
  columns: readonly C[],
  given: string | undefined,
  option: string,
  owner: string,
): C {
  const names = columns.map(({ name }) => name);
  const found =
    given === undefined
      ? likelyGeometry(columns)
      : columns[names.indexOf(findColumn(given, names, `${owner}: the frame`))];
  if (!found) {
    throw new GbxError(
      `${owner}: no column is clearly the geometry. Name one of ${names.join(", ")} as the option "${option}".`,
    );
  }
  if (canHoldGeometry(found)) return found;
  throw new GbxError(
    `${owner}: column "${found.name}" is ${typeName(found.type)}, but a geometry is WKB, WKT or a GEOMETRY.`,
  );
}
