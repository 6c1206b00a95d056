/** What is said of a function, in the same words on its page and in an editor. */

import type { Argument, ArgumentKind, FunctionDeclaration } from "../../client/catalogue/declarations.js";
import { type DataType, t, typeName } from "../../client/catalogue/types.js";

/** What the page calls each kind, and its type in `gbx-inputs.ts`. */
export const KINDS: Readonly<Record<ArgumentKind, { readonly label: string; readonly input: string }>> = {
  geometry: { label: "geometry", input: "GeometryInput" },
  wholeGeometry: { label: "geometry", input: "GeometryInput" },
  geometries: { label: "array of geometries", input: "GeometriesInput" },
  struct: { label: "STRUCT", input: "StructInput" },
  int: { label: "INT", input: "IntInput" },
  double: { label: "DOUBLE", input: "DoubleInput" },
  string: { label: "STRING", input: "TextInput" },
  binary: { label: "BINARY", input: "BinaryInput" },
  crs: { label: "CRS", input: "CrsInput" },
  boolean: { label: "BOOLEAN", input: "BooleanInput" },
  tile: { label: "tile", input: "TileInput" },
};

const sqlLiteral = (value: Argument["default"]): string =>
  typeof value === "string" ? `'${value}'` : String(value).toUpperCase();

export const description = ({ doc, needsGdal }: FunctionDeclaration): string =>
  needsGdal ? `${doc} It needs GDAL.` : doc;

export const argumentText = (argument: Argument): string =>
  argument.default === undefined ? argument.doc : `${argument.doc} Default: \`${sqlLiteral(argument.default)}\`.`;

const typeText = (type: DataType): string =>
  type === t.tile || type === t.pathTile ? "A tile" : `\`${typeName(type).replaceAll("`", "")}\``;

export function resultText(declaration: FunctionDeclaration): string {
  if (declaration.kind === "scalar") return `${typeText(declaration.returns)}.`;
  if (declaration.kind === "aggregate") return `${typeText(declaration.returns)} for each group, as an aggregate.`;
  const columns = Object.entries(declaration.yields).map(([name, type]) => `\`${name} ${typeName(type)}\``);
  return `Rows of ${columns.join(", ")}, as a generator. In a select list its column is \`${declaration.column}\`.`;
}
