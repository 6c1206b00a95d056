import { GbxError } from "../errors.js";
import { type Item, tokenise } from "../sql/tokens.js";
import type { Parameter } from "./column.js";

const marker = (index: number): string => `gbx_value_${index + 1}`;

/** The text of a tagged template, with a named marker where each value stood, and the values by those names. */
export function sqlFromTemplate(
  template: TemplateStringsArray,
  values: readonly Parameter[],
): [string, Record<string, Parameter>] {
  // SQL's own escapes stay as written. Only those that a template forces on its writer are undone.
  const pieces = template.raw.map((piece) =>
    piece.replace(/\\([\s\S])/g, (both, next) => ("`$".includes(next) ? next : both)),
  );
  const text = pieces.reduce((before, piece, index) => `${before} :${marker(index - 1)} ${piece}`);

  const words = (items: readonly Item[]): string[] =>
    items.flatMap((item) => (item.kind === "group" ? words(item.items) : [item.text]));
  const items = tokenise(text);
  const found = new Set(words(items ?? []));
  const hidden = values.findIndex((_, index) => items && !found.has(marker(index)));
  if (hidden >= 0) {
    throw new GbxError(
      `Value ${hidden + 1} of the template is inside quotes or a comment, where it cannot be a parameter. ` +
        "Leave the quotes off a string, and write a name as IDENTIFIER(value).",
    );
  }
  return [text, Object.fromEntries(values.map((value, index) => [marker(index), value]))];
}
