import { distance } from "fastest-levenshtein";
import { GbxError } from "./errors.js";

const MOST_LISTED = 12;

/** A sentence that offers the nearest of some names, or lists them where none is near. */
export function suggest(wrong: string, names: readonly string[]): string {
  const away = (name: string): number => distance(name.toLowerCase(), wrong.toLowerCase());
  const nearest = names.toSorted((a, b) => away(a) - away(b));
  if (nearest.length > 0 && away(nearest[0]) <= Math.ceil(wrong.length / 2)) return `Did you mean "${nearest[0]}"?`;
  const more = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : "";
  return `There are: ${names.slice(0, MOST_LISTED).join(", ")}${more}.`;
}

/** The column that a name means. As in Spark, case matters only where it tells two apart. */
export const columnNamed = (wanted: string, names: readonly string[]): string | undefined =>
  names.includes(wanted) ? wanted : names.find((name) => name.toLowerCase() === wanted.toLowerCase());

/** The same, where `owner` must have it. */
export function findColumn(wanted: string, names: readonly string[], owner: string): string {
  const found = columnNamed(wanted, names);
  if (found === undefined) throw new GbxError(`${owner} has no column "${wanted}". ${suggest(wanted, names)}`);
  return found;
}

/** Refuses an option that `owner` does not have. */
export function checkOptionNames(owner: string, options: object, known: readonly string[]): void {
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined) throw new GbxError(`${owner} has no option "${unknown}". ${suggest(unknown, known)}`);
}
