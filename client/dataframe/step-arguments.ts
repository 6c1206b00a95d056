/** Checks on the numbers and choices that steps take, made before anything is sent. */

import { randomInt } from "node:crypto";
import { GbxError } from "../errors.js";
import { suggest } from "../suggest.js";

export function checkCount(method: string, count: number, min: number): number {
  if (count === (count | 0) && count >= min) return count;
  throw new GbxError(`${method}() takes a whole number from ${min} to ${2 ** 31 - 1}, not ${count}.`);
}

export function checkFraction(method: string, fraction: number): number {
  if (fraction >= 0 && fraction <= 1) return fraction;
  throw new GbxError(`${method}() takes a fraction from 0 to 1, not ${fraction}.`);
}

export function checkSome<T>(method: string, columns: readonly T[]): readonly T[] {
  if (columns.length > 0) return columns;
  throw new GbxError(`${method}() needs at least one column.`);
}

/** What a name stands for, among some choices of a kind such as "join type". */
export function chosen<V>(kind: string, name: string, choices: Readonly<Record<string, V>>): V {
  if (Object.hasOwn(choices, name)) return choices[name];
  throw new GbxError(`There is no ${kind} "${name}". ${suggest(String(name), Object.keys(choices))}`);
}

/** A seed is drawn when the step is made, so that every action on the frame sees the same rows. */
export function seedOf(seed: number | bigint = randomInt(2 ** 47)): bigint {
  if (typeof seed === "bigint" || Number.isInteger(seed)) return BigInt.asIntN(64, BigInt(seed));
  throw new GbxError(`A seed is a whole number, not ${seed}.`);
}
