/** Checks a format's options against the catalogue, once, for both tiers. */

import type { Format, Option } from "../catalogue/declarations.js";
import { type FormatKey, formats } from "../catalogue/formats.js";
import type { OptionValues } from "../catalogue/stages.js";
import { GbxError } from "../errors.js";
import { suggest } from "../suggest.js";

/** The options under their proper names, with their proper types and with defaults filled in. */
export function checkOptions(
  key: FormatKey,
  direction: "read" | "write",
  given: Readonly<Record<string, string>>,
): OptionValues {
  const format: Format = formats[key];
  const label = format.names[0];
  const declared = format[direction];
  if (!declared) throw new GbxError(`${label} cannot be ${direction === "read" ? "read" : "written"}.`);

  const values: Record<string, OptionValues[string]> = {};
  for (const [name, option] of Object.entries(declared)) {
    if (option.default !== undefined) values[name] = option.default;
  }
  for (const [spelling, text] of Object.entries(given)) {
    const names = Object.keys(declared);
    const name = names.find((candidate) =>
      [candidate, ...(declared[candidate].aliases ?? [])].some(
        (known) => known.toLowerCase() === spelling.toLowerCase(),
      ),
    );
    if (!name) throw new GbxError(`${label} has no option "${spelling}". ${suggest(spelling, names)}`);
    values[name] = parse(declared[name], text, `${label}: option ${name}`);
  }
  return values;
}

function parse(option: Option, text: string, label: string): OptionValues[string] {
  if (option.kind === "string") return text;
  const word = text.trim().toLowerCase();
  if (option.kind === "boolean") {
    if (word !== "true" && word !== "false") throw new GbxError(`${label} must be true or false, not "${text}".`);
    return word === "true";
  }
  if (option.choices) {
    const choices = Object.entries(option.choices);
    const choice = choices.find(([name, code]) => word === name || word === String(code));
    if (choice) return choice[1];
    throw new GbxError(
      `${label} must be one of ${choices.map(([name, code]) => `${name} (${code})`).join(", ")}, not "${text}".`,
    );
  }
  const min = option.min ?? 0;
  if (!/^\d{1,9}$/.test(word) || Number(word) < min) {
    throw new GbxError(`${label} must be a whole number of at least ${min}, not "${text}".`);
  }
  return Number(word);
}
