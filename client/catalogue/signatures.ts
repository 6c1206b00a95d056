/** What follows from a function's declaration, for the client and both tiers alike. */

import type { FunctionDeclaration } from "./declarations.js";
import { functions } from "./functions.js";
import { type DataType, t } from "./types.js";

/** The declarations by their SQL names. */
export const functionsByName: ReadonlyMap<string, FunctionDeclaration> = new Map(
  Object.entries(functions).map(([name, declaration]) => [`gbx_${name}`, declaration]),
);

/** The SQL name of a generator's twin: the scalar that gives all of one row's output as an array of structs. */
export const arrayTwin = (name: string): string => `${name}_array`;

/**
 * The SQL name of an aggregate's twin on the lightweight tier: a scalar over a group's rows, given as an array of structs
 * whose fields are named after the arguments, and then a struct of the arguments that are constant, if any are.
 */
export const groupTwin = (name: string): string => `${name}_group`;

/** The type of one call's result. For a generator, that of its twin. */
export function resultType(declaration: FunctionDeclaration): DataType {
  return declaration.kind === "generator" ? t.array(t.struct(declaration.yields)) : declaration.returns;
}

/** Says what is wrong with calling a function with so many arguments, if anything is. */
export function arityProblem(
  declaration: { readonly args: readonly { name: string; default?: unknown }[] },
  count: number,
): string | undefined {
  const names = declaration.args.map(({ name }) => name);
  const required = declaration.args.filter((arg) => arg.default === undefined).length;
  if (count >= required && count <= names.length) return undefined;
  const expected = required === names.length ? `${required}` : `${required} to ${names.length}`;
  return `takes ${expected} arguments (${names.join(", ")}), but was given ${count}.`;
}

/** The most that a generator's twin gives for one row. */
export const MAX_ARRAY_BYTES = 128 << 20;
