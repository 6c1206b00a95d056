/** An inline function travels as its own text, so it must not reach for anything around it. */

import { createRequire } from "node:module";
import { runInNewContext } from "node:vm";
import type { Scope } from "eslint-scope";
import { GbxError } from "../errors.js";

/** Node's own globals, beside the language's. What this process has added to `globalThis` is not on the workers. */
const NODE_GLOBALS = `AbortController AbortSignal Blob Buffer CompressionStream DOMException DecompressionStream Event
  EventTarget FormData Headers ReadableStream Request Response TextDecoder TextEncoder TransformStream URL URLSearchParams
  WritableStream atob btoa clearImmediate clearInterval clearTimeout crypto fetch global performance process
  queueMicrotask setImmediate setInterval setTimeout structuredClone`.split(/\s+/);

/** What the sidecar puts around the function: `require` for Node's modules, and what compilers leave calls to. */
const PROVIDED = [
  "require",
  "__name",
  "__async",
  "__awaiter",
  "__generator",
  "__asyncGenerator",
  "__await",
  "__asyncValues",
  "__assign",
  "__rest",
  "__spreadArray",
  "__values",
  "__read",
];

let known: ReadonlySet<string> | undefined;

/** Gives an expression whose value is the function. */
export function inlineSource(body: (...args: never[]) => unknown, name: string): string {
  const text = Function.prototype.toString.call(body);
  // A method's text is no expression until it is put back into an object.
  const forms = [`(${text})`, `Object.values({${text}})[0]`];
  for (const source of forms) {
    const free = freeNames(source);
    if (!free) continue;
    known ??= new Set([...runInNewContext("Object.getOwnPropertyNames(globalThis)"), ...NODE_GLOBALS, ...PROVIDED]);
    const stray = free.filter((variable) => !known?.has(variable));
    if (stray.length === 0) return source;
    throw new GbxError(
      `UDF ${name} uses ${stray.map((variable) => `"${variable}"`).join(", ")} from outside, which the executors do not have. ` +
        "Pass data as the option `values`, which the function gets as its last parameter. For imports, use udf.module().",
    );
  }
  throw new GbxError(
    `UDF ${name} has no text of its own to send, as a bound or built-in function has not. Wrap it in an arrow function.`,
  );
}

/** Undefined where the text does not parse. The parser is loaded only by programs that have a UDF. */
function freeNames(source: string): string[] | undefined {
  const require = createRequire(import.meta.url);
  const acorn: typeof import("acorn") = require("acorn");
  const scope: typeof import("eslint-scope") = require("eslint-scope");
  let program: object;
  try {
    program = acorn.parse(source, { ecmaVersion: "latest", ranges: true });
  } catch {
    return undefined;
  }
  const { globalScope, scopes } = scope.analyze(program as Parameters<typeof scope.analyze>[0], {
    ecmaVersion: 2022,
    fallback: "iteration",
  });
  const names = globalScope?.through.map(({ identifier }) => identifier.name) ?? [];
  // An arrow function takes `this` from around it. The compilers' helpers are handed it, and do not use it.
  const isOutermost = (inner: Scope | null): boolean => !inner || (!ownsThis(inner) && isOutermost(inner.upper));
  const hasHelper = names.some((variable) => /^__(?!name$)/.test(variable));
  const usesThis = !hasHelper && scopes.some((inner) => "thisFound" in inner && inner.thisFound && isOutermost(inner));
  return [...new Set(names), ...(usesThis ? ["this"] : [])];
}

const ownsThis = ({ type, block }: Scope): boolean =>
  type.startsWith("class") || (type === "function" && block.type !== "ArrowFunctionExpression");
