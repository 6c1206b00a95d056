import { builder } from "./builder.js";
import { recipes } from "./generated/recipes.js";
import type { GeneratedFunctions } from "./generated/signatures.js";
import * as written from "./written.js";

type WrittenFunctions = typeof written;

export interface Functions extends GeneratedFunctions, WrittenFunctions {}

const generated = Object.entries(recipes).map(([name, recipe]) => [name, builder(name, recipe)]);

/** Spark's built-in functions. A string is a column's name for a `ColumnOrName`, and text for a `ColumnOrValue`. */
export const F: Functions = Object.freeze({ ...Object.fromEntries(generated), ...written });
