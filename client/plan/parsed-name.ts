import { quoteName } from "../sql/tokens.js";

/** An exact name, for a field that Spark parses. Quotes can show in a result's names, so they come only where needed. */
export const parsedName = (name: string): string => (/[.`]/.test(name) ? quoteName(name) : name);
