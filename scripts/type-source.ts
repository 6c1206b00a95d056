/** The TypeScript type of a Spark type, as text for generated signatures. It knows the types that functions give. */

import { type DataType, type Schema, t } from "../client/catalogue/types.js";

export const typeSource = (type: DataType): string => (type.notNull ? `NotNull<${nullable(type)}>` : nullable(type));

export function schemaSource(schema: Schema): string {
  if (schema === t.tile.fields) return "typeof t.tile.fields";
  const fields = Object.entries(schema).map(([name, type]) => `${name}: ${typeSource(type)}`);
  return `{ ${fields.join("; ")} }`;
}

function nullable(type: DataType): string {
  if (type === t.tile) return "typeof t.tile";
  if (type === t.pathTile) return "typeof t.pathTile";
  if (type.kind === "array") return `ArrayType<${typeSource(type.element)}>`;
  if (type.kind === "map") return `MapType<${typeSource(type.key)}, ${typeSource(type.value)}>`;
  return type.kind === "struct" ? `StructType<${schemaSource(type.fields)}>` : `SimpleType<"${type.kind}">`;
}
