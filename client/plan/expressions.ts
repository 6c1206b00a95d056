/** Expression nodes. They are immutable, and know nothing of a session. */

import type { DataType } from "../catalogue/types.js";

import type { Udf } from "../udf/definition.js";
import type { Literal } from "../values/literal.js";

export type Expression =
  /** One column, by its exact name. */
  | { readonly kind: "column"; readonly name: string }
  /** A name as Spark reads it: dots reach into structs, and backticks quote. */
  | { readonly kind: "path"; readonly text: string }
  | { readonly kind: "star" }
  | { readonly kind: "literal"; readonly value: Literal }
  | { readonly kind: "sql"; readonly text: string }
  | { readonly kind: "call"; readonly name: string; readonly args: readonly Expression[]; readonly udf?: Udf }
  | { readonly kind: "alias"; readonly child: Expression; readonly name: string }
  | { readonly kind: "cast"; readonly child: Expression; readonly type: DataType; readonly orNull?: boolean }
  | { readonly kind: "field"; readonly child: Expression; readonly name: string }
  | { readonly kind: "order"; readonly child: Expression; readonly descending: boolean };

export type Call = Extract<Expression, { kind: "call" }>;

export const column = (name: string): Expression => ({ kind: "column", name });

export const literal = (value: Literal): Expression => ({ kind: "literal", value });

export const call = (name: string, ...args: readonly Expression[]): Call => ({ kind: "call", name, args });

export const cast = (child: Expression, type: DataType): Expression => ({ kind: "cast", child, type });

export const alias = (child: Expression, name: string): Expression => ({
  kind: "alias",
  child: child.kind === "alias" ? child.child : child,
  name,
});

export const namedStruct = (fields: readonly (readonly [string, Expression])[]): Expression =>
  call("named_struct", ...fields.flatMap(([name, value]) => [literal(name), value]));

/** Names in lower case, or "all" where they cannot be known. */
export type Needed = ReadonlySet<string> | "all";

/** The columns that the expressions read, together with those already needed. */
export function columnsRead(expressions: readonly Expression[], already: Needed = new Set()): Needed {
  if (already === "all") return "all";
  const names = new Set(already);
  const visit = (expression: Expression): boolean => {
    switch (expression.kind) {
      case "column":
        names.add(expression.name.toLowerCase());
        return true;
      case "literal":
        return true;
      case "path":
      case "star":
      case "sql":
        return false;
      case "call":
        return expression.args.every(visit);
      default:
        return visit(expression.child);
    }
  };
  return expressions.every(visit) ? names : "all";
}

/** The columns that are needed. All of them where one is missing, so that Spark can suggest the right name. */
export function onlyNeeded<C extends { readonly name?: string }>(columns: readonly C[], needed: Needed): readonly C[] {
  if (needed === "all") return columns;
  const kept = columns.filter(({ name = "" }) => needed.has(name.toLowerCase()));
  return kept.length < needed.size ? columns : kept;
}

export const withoutColumns = (needed: Needed, names: readonly string[]): Needed =>
  needed === "all"
    ? needed
    : new Set([...needed].filter((name) => !names.some((other) => other.toLowerCase() === name)));
