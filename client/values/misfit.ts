/** How a value that its type cannot hold is reported. */

import { type DataType, typeName } from "../catalogue/types.js";
import { GbxError } from "../errors.js";

const SHOWN_LENGTH = 60;

/** Thrown by code that sees only the value. Its message says what would fit, and its catcher says where. */
export class Misfit extends GbxError {}

/** The path of the value at an index of a column, such as `tags[2].name`. Only called for an error. */
export type PathOf = (index: number) => string;

export const fieldPath = (path: string, name: string): string => (path === "" ? name : `${path}.${name}`);

export function misfitError(path: string, value: unknown, type: DataType, advice: string): GbxError {
  const name = type.kind === "struct" ? "STRUCT" : typeName(type);
  return new GbxError(`${path || "The value"} is ${shown(value)}, which does not fit ${name}. ${advice}`);
}

export function shown(value: unknown): string {
  if (typeof value === "string") {
    return JSON.stringify(value.length > SHOWN_LENGTH ? `${value.slice(0, SHOWN_LENGTH)}...` : value);
  }
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? "an invalid Date" : value.toISOString();
  if (Array.isArray(value)) return "an array";
  if ("toJSON" in value && typeof value.toJSON === "function") {
    const text: unknown = value.toJSON();
    if (typeof text === "string") return text;
  }
  return isPlainObject(value) ? "an object" : `an instance of ${value.constructor?.name}`;
}

export const isPlainObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value));

/** An object that is a set of fields, whatever its class, and not a collection, a date or a promise. */
export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" &&
  value !== null &&
  (value.constructor === Object || Object.prototype.toString.call(value) === "[object Object]");
