import { createRequire } from "node:module";
import { join } from "node:path";
import { deserialize } from "node:v8";
import { compileFunction } from "node:vm";
import * as tslib from "tslib";
import type { UdfCode, UdfRequest } from "../../client/udf/definition.js";

export type Body = (...args: unknown[]) => unknown;

/** What `tsc` and esbuild leave calls to inside a function, and `require` for Node's own modules. */
const SURROUNDINGS = {
  ...tslib,
  __name: (target: object, value: string): object =>
    Object.defineProperty(target, "name", { value, configurable: true }),
  __async: (self: unknown, args: unknown, steps: (...args: unknown[]) => unknown): unknown =>
    tslib.__awaiter(self, args, Promise, steps),
  require: createRequire(join(process.cwd(), "udf.js")),
};

/** A user's function, with its outside values as one more argument. */
export function load({ code, values }: UdfRequest): { readonly body: Body; readonly values: unknown } {
  return {
    body: evaluate(code),
    values: values === undefined ? undefined : deserialize(Buffer.from(values, "base64")),
  };
}

function evaluate({ kind, text, exportName = "", file }: UdfCode): Body {
  const options = { filename: file };
  if (kind === "inline") {
    const names = Object.keys(SURROUNDINGS).filter((name) => name !== "default") as (keyof typeof SURROUNDINGS)[];
    return compileFunction(`"use strict"; return ${text}`, names, options)(...names.map((name) => SURROUNDINGS[name]));
  }
  const module: { exports: Record<string, unknown> } = { exports: {} };
  compileFunction(text, ["module", "exports", "require"], options)(module, module.exports, SURROUNDINGS.require);
  const body = module.exports[exportName];
  if (typeof body !== "function") throw new TypeError(`${file} exports "${exportName}", but not as a function.`);
  return body as Body;
}
