/** Expression nodes. They are immutable, and know nothing of a session. */

import type { DataType } from "../catalogue/types.js";

import type { Udf } from "../udf/definition.js";
import type { Literal } from "../values/literal.js";

export type Expression =
  /** One column, by its exact name. */
  | { readonly kind: "column"; readonly name: string }
  /** The column `name` of the frame aliased `alias`, both exact. */
  | { readonly kind: "qualified"; readonly alias: string; readonly name: string }
  /** A name as Spark reads it: dots reach into structs, and backticks quote. */
  | { readonly kind: "path"; readonly text: string }
  | { readonly kind: "star" }
  | { readonly kind: "literal"; readonly value: Literal }
  | { readonly kind: "sql"; readonly text: string }
  | {
      readonly kind: "call";
      readonly name: string;
      readonly args: readonly Expression[];
      readonly udf?: Udf;
      readonly distinct?: boolean;
    }
  /** Names for the several columns of a generator. */
  | { readonly kind: "aliases"; readonly child: Expression; readonly names: readonly string[] }
  | { readonly kind: "alias"; readonly child: Expression; readonly name: string }
  | { readonly kind: "cast"; readonly child: Expression; readonly type: DataType; readonly orNull?: boolean }
  | { readonly kind: "field"; readonly child: Expression; readonly name: string }
  /** An array's element or a map's value. */
  | { readonly kind: "item"; readonly child: Expression; readonly key: Expression }
  /** A struct with one field set or, with no value, dropped. */
  | { readonly kind: "update"; readonly child: Expression; readonly name: string; readonly value?: Expression }
  | { readonly kind: "lambda"; readonly child: Expression; readonly variables: readonly string[] }
  | { readonly kind: "variable"; readonly name: string }
  | { readonly kind: "window"; readonly child: Expression; readonly over: WindowDefinition }
  | { readonly kind: "order"; readonly child: Expression; readonly descending: boolean; readonly nullsFirst?: boolean };

export interface WindowDefinition {
  readonly partition: readonly Expression[];
  readonly order: readonly Expression[];
  /** Offsets from the current row, infinite where there is no bound. */
  readonly frame?: { readonly unit: "rows" | "range"; readonly start: number | bigint; readonly end: number | bigint };
}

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
      case "qualified":
        names.add(expression.name.toLowerCase());
        return true;
      case "literal":
      case "variable":
        return true;
      case "path":
      case "star":
      case "sql":
        return false;
      case "call":
        return expression.args.every(visit);
      case "item":
        return visit(expression.child) && visit(expression.key);
      case "update":
        return visit(expression.child) && (!expression.value || visit(expression.value));
      case "window":
        return [expression.child, ...expression.over.partition, ...expression.over.order].every(visit);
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
