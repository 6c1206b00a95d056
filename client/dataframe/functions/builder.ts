/** Makes a function of `F` from its entry in the generated table. */

import { GbxError } from "../../errors.js";
import { call, type Expression, literal } from "../../plan/expressions.js";
import { Column, columnNode, valueNode } from "../column.js";
import type { ColumnOrName, FormatOptions } from "./argument-types.js";

export interface Recipe {
  /** A letter for each parameter, the last serving any further ones: a column or Name, a Value, Options or a Seed. */
  readonly takes: string;
  /** The server's name for the function, where it differs. */
  readonly calls?: string;
  readonly distinct?: boolean;
  /** The server takes the arguments in the opposite order. */
  readonly reversed?: boolean;
  /** What is sent for an argument that is left out, by its position. */
  readonly defaults?: Readonly<Record<number, string | number | boolean | null>>;
}

/** A string is a column's name, and any other value a constant. */
export const namedNode = (value: ColumnOrName): Expression =>
  typeof value === "string" ? columnNode(value) : valueNode(value);

export const optionsNode = (options: FormatOptions): Expression =>
  call("map", ...Object.entries(options).flatMap(([key, value]) => [literal(key), literal(String(value))]));

/** Chosen here, so that a column gives the same values in every action. */
const randomSeed = (): Expression => literal(BigInt(Math.floor(Math.random() * Number.MAX_SAFE_INTEGER)));

export function builder(name: string, recipe: Recipe): (...args: readonly (ColumnOrName | undefined)[]) => Column {
  const { takes, calls = name, distinct, reversed, defaults = {} } = recipe;
  const argument = (value: ColumnOrName | undefined, index: number): Expression | undefined => {
    const kind = takes[index] ?? takes.at(-1);
    if (value === undefined) {
      if (kind === "s") return randomSeed();
      return index in defaults ? literal(defaults[index]) : undefined;
    }
    if (kind === "o" && !(value instanceof Column)) return optionsNode(value as FormatOptions);
    return kind === "n" ? namedNode(value) : valueNode(value);
  };
  return (...given) => {
    const nodes = Array.from({ length: Math.max(given.length, takes.length) }, (_, i) => argument(given[i], i));
    const args = nodes.filter((arg) => arg !== undefined);
    const gap = nodes.indexOf(undefined);
    if (gap >= 0 && gap < args.length)
      throw new GbxError(`Argument ${gap + 1} of F.${name}() is undefined. Give it a value, or null for NULL.`);
    return new Column({ ...call(calls, ...(reversed ? args.reverse() : args)), distinct });
  };
}
