/** The builders of the `gbx_*` functions, made from the catalogue. */

import type { FunctionDeclaration } from "../catalogue/declarations.js";
import { functions } from "../catalogue/functions.js";
import { arityProblem } from "../catalogue/signatures.js";
import type { Schema } from "../catalogue/types.js";
import { GbxError } from "../errors.js";
import { type Call, call, type Expression } from "../plan/expressions.js";
import { Column, columnNode, node, valueNode } from "./column.js";
import type { GbxFunctions } from "./generated/gbx-functions.js";
import type { NodeOf } from "./node-of.js";

declare const yields: unique symbol;

/** A call that gives any number of rows, with the columns `S`, for each row. `DataFrame.lateral` takes it. */
export class GeneratorCall<S extends Schema = Schema> {
  readonly [node]: NodeOf<"generator">;
  declare readonly [yields]?: S;

  /** @internal */
  constructor(expression: Call) {
    this[node] = expression;
  }
}

type Input = Parameters<GbxFunctions[keyof GbxFunctions]>[number];

function builder(name: string, declaration: FunctionDeclaration): (...args: Input[]) => Column | GeneratorCall {
  const argument = (value: Input, index: number): Expression =>
    typeof value === "string" && !["string", "crs"].includes(declaration.args[index].kind)
      ? columnNode(value)
      : valueNode(value ?? null);
  return (...args) => {
    const problem = arityProblem(declaration, args.length);
    if (problem) throw new GbxError(`${name} ${problem}`);
    const expression = call(name, ...args.map(argument));
    return declaration.kind === "generator" ? new GeneratorCall(expression) : new Column(expression);
  };
}

/**
 * The `gbx_*` functions, under their SQL names without the prefix. A string is a column's name, except where the
 * argument is itself text or a CRS.
 */
export const gbx = Object.freeze(
  Object.fromEntries(
    Object.entries(functions).map(([name, declaration]) => [name, builder(`gbx_${name}`, declaration)]),
  ),
) as unknown as GbxFunctions;
