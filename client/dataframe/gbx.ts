/** The builders of the `gbx_*` functions, and their types, derived from the catalogue. */

import type { Argument, Arguments, FunctionDeclaration, Generator } from "../catalogue/declarations.js";
import { functions } from "../catalogue/functions.js";
import { arityProblem } from "../catalogue/signatures.js";
import type { ArrayType, DataType, Schema, SimpleType, StructType } from "../catalogue/types.js";
import { GbxError } from "../errors.js";
import { type Call, call, type Expression } from "../plan/expressions.js";
import { Column, type ColumnOf, columnNode, node, valueNode } from "./column.js";
import type { NodeOf } from "./node-of.js";
import type { IntegralType, NumericType, StringType } from "./typing.js";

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

/** A string is a value where the argument is text or a CRS, and elsewhere the name of a column. */
interface Inputs {
  geometry: ColumnOf<SimpleType<"binary" | "string">> | string | Uint8Array;
  wholeGeometry: Inputs["geometry"];
  geometries: ColumnOf<ArrayType> | string | readonly (string | Uint8Array | null)[] | null;
  struct: ColumnOf<StructType> | string | null;
  int: ColumnOf<IntegralType> | string | number | bigint;
  double: ColumnOf<NumericType> | string | number;
  string: ColumnOf<StringType> | string;
  binary: ColumnOf<SimpleType<"binary">> | string | Uint8Array;
  crs: ColumnOf<IntegralType | StringType> | string | number;
  boolean: ColumnOf<SimpleType<"boolean">> | string | boolean;
  tile: ColumnOf<StructType | SimpleType<"binary">> | string | Uint8Array;
}

type Parameters<A> = A extends readonly [infer First extends Argument, ...infer Rest]
  ? First extends { default: unknown }
    ? [Inputs[First["kind"]]?, ...Parameters<Rest>]
    : [Inputs[First["kind"]], ...Parameters<Rest>]
  : [];

type Builder<D> =
  D extends Generator<infer A, infer S>
    ? (...args: Parameters<A>) => GeneratorCall<S>
    : D extends { args: infer A extends Arguments; returns: infer R extends DataType }
      ? (...args: Parameters<A>) => Column<R>
      : never;

type Input = Inputs[keyof Inputs] | undefined;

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

/** The `gbx_*` functions, under their SQL names without the prefix. */
export const gbx = Object.freeze(
  Object.fromEntries(
    Object.entries(functions).map(([name, declaration]) => [name, builder(`gbx_${name}`, declaration)]),
  ),
) as unknown as { readonly [Name in keyof typeof functions]: Builder<(typeof functions)[Name]> };
