/** The columns that a click on a map shows. */

import type { Field } from "../../catalogue/stages.js";
import type { Expression } from "../../plan/expressions.js";
import { cellOf, excerpt } from "../table/cell.js";

/** Enough to tell what they are, and for the start of a geometry. */
const MOST_BYTES = 256;

export const attributeColumns = (fields: readonly Field[]): Record<string, Expression> =>
  Object.fromEntries(fields.map(({ name, type }, at) => [`attribute_${at}`, excerpt(name, type, MOST_BYTES)]));

/** From a row that has the `attributeColumns`. */
export const attributeTexts = (fields: readonly Field[], row: Record<string, unknown>): (string | null)[] =>
  fields.map(({ type }, at) => cellOf(row[`attribute_${at}`], type).text);
