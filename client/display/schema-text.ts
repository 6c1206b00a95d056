import type { Field } from "../catalogue/stages.js";
import { type DataType, typeName } from "../catalogue/types.js";
import { isTileType } from "./columns.js";

export const typeLabel = (type: DataType): string => (isTileType(type) ? "TILE" : typeName(type));

/** A terminal would obey a control character. */
const printable = (text: string): string =>
  text.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`);

/** A frame as a console shows it. */
export function schemaText(fields: readonly Field[] | undefined): string {
  if (!fields) return "DataFrame { its columns are not known yet: `await df.schema()` finds them }";
  const columns = fields.map(({ name, type }) => printable(`${name}: ${typeLabel(type)}`));
  const line = `DataFrame { ${columns.join(", ")} }`;
  return line.length <= 80 ? line : `DataFrame {\n  ${columns.join(",\n  ")}\n}`;
}
