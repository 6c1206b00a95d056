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
export function findColumn(wanted: string, names: readonly string[], owner: string): string {
  const found = names.includes(wanted) ? wanted : names.find((name) => name.toLowerCase() === wanted.toLowerCase());
  if (found === undefined) throw new GbxError(`${owner} has no column "${wanted}". ${suggest(wanted, names)}`);
  return found;
}
