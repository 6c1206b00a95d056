/** The few rewrites that let SQL text use `gbx` formats and functions in forms that a stock server refuses. */

import { arityProblem, arrayTwin, functionsByName, groupTwin } from "../catalogue/signatures.js";
import { type DataType, type Schema, typeName } from "../catalogue/types.js";
import { GbxError } from "../errors.js";
import type { Udf } from "../udf/definition.js";
import { Cursor } from "./cursor.js";
import {
  type Group,
  type Item,
  keyword,
  quoteName,
  splitArguments,
  type Token,
  textOf,
  tokenise,
  unquoteName,
  withoutSpace,
} from "./tokens.js";
import { viewUsing } from "./view-using.js";

export interface RewriteContext {
  /** Whether aggregates become their twins over `collect_list`. */
  readonly groupTwins: boolean;
  /** Whether table functions become `inline` of their twins. */
  readonly tableTwins: boolean;
  /** The user's function that has been registered under a name in lower case. */
  udfNamed(name: string): Udf | undefined;
  /** Told of each function that is called and may need registering. */
  use(name: string, udf?: Udf): void;
  /** What stands for ``format.`path` ``, if anything. `isTable` is false where it may be a qualified column. */
  source(
    format: string,
    path: string,
    isTable: boolean,
    options?: Readonly<Record<string, string>>,
  ): string | undefined;
}

/** A `gbx` function or a UDF. A UDF's arguments have types, and it is always called through its twin if it has one. */
interface Callee {
  readonly args: readonly { readonly name: string; readonly type?: DataType }[];
  readonly yields?: Schema;
  readonly column?: string;
  readonly id?: string;
}

/** These have a `FROM` of their own between their brackets. */
const FUNCTIONS_WITH_FROM = new Set(["EXTRACT", "TRIM", "SUBSTRING", "SUBSTR", "OVERLAY"]);

export function rewriteSql(sql: string, context: RewriteContext): string {
  const items = tokenise(sql);
  if (!items) return sql;
  const view = viewUsing(items);
  if (view) return `${view.head} AS SELECT * FROM ${context.source(view.format, view.path, true, view.options)}`;
  return new Rewriter(context).level(items);
}

class Rewriter {
  constructor(private readonly context: RewriteContext) {}

  level(items: readonly Item[], hasTables = true): string {
    const cursor = new Cursor(items);
    let text = "";
    while (!cursor.done) {
      const mayBeName = !cursor.atSpace && cursor.previous !== ".";
      const rewritten = mayBeName ? (this.source(cursor, hasTables) ?? this.call(cursor)) : undefined;
      if (rewritten !== undefined) {
        text += rewritten;
        continue;
      }
      const innerHasTables = !FUNCTIONS_WITH_FROM.has(cursor.previous);
      const item = cursor.step();
      text += item.kind === "group" ? `(${this.level(item.items, innerHasTables)})` : item.text;
    }
    return text;
  }

  private source(cursor: Cursor, hasTables: boolean): string | undefined {
    const [format, dot, path] = [cursor.peek(), cursor.peek(1), cursor.peek(2)];
    if (!isName(format) || keyword(dot) !== "." || path?.kind !== "name") return undefined;
    const text = this.context.source(unquoteName(format), unquoteName(path), hasTables && cursor.startsTable);
    if (text !== undefined) cursor.take(3);
    return text;
  }

  private call(cursor: Cursor): string | undefined {
    const [head, group] = [cursor.peek(), cursor.peek(1)];
    if (!isName(head) || group?.kind !== "group") return undefined;
    const name = unquoteName(head).toLowerCase();
    const udf = this.context.udfNamed(name);
    const declaration = udf ?? functionsByName.get(name);
    if (!declaration) return undefined;

    const args = splitArguments(group.items);
    const problem = args.some(isNamedArgument)
      ? "takes its arguments by position, not by name."
      : arityProblem(declaration, args.length);
    if (problem) throw new GbxError(`${name} ${problem}`);
    if (!udf) this.context.use(name);

    if (declaration.kind === "aggregate") return this.aggregate(cursor, name, declaration, group);
    if (declaration.kind === "generator") return this.generator(cursor, name, declaration, group);
    if (!udf) return undefined;
    const isItem = cursor.startsSelectItem;
    const call = cursor.take(2);
    return `${name}(${this.arguments(udf, group)})${aliasFor(call, isItem, cursor)}`;
  }

  /** Spark makes no batches for a function without arguments, so such a one is given a 0. */
  private arguments(callee: Callee, group: Group): string {
    return (
      splitArguments(group.items)
        .map((arg, index) => this.argument(callee, arg, index))
        .join(",") || "0"
    );
  }

  private argument(callee: Callee, arg: readonly Item[], index: number): string {
    const { type } = callee.args[index];
    return type ? `CAST(${this.level(arg)} AS ${typeName(type)})` : this.level(arg);
  }

  private aggregate(cursor: Cursor, name: string, declaration: Callee, group: Group): string {
    const isItem = cursor.startsSelectItem;
    const call = cursor.take(2);
    const clauses = [];
    if (keyword(cursor.peek()) === "FILTER" && cursor.peek(1)?.kind === "group") clauses.push(...cursor.take(2));
    if (keyword(cursor.peek()) === "OVER") clauses.push(...cursor.take(2));
    const alias = aliasFor([...call, ...clauses], isItem, cursor);
    const isUdf = declaration.id !== undefined;
    if (!isUdf && !this.context.groupTwins) return `${name}(${this.level(group.items)})${this.level(clauses)}${alias}`;

    const [first] = withoutSpace(group.items);
    const quantifier = ["DISTINCT", "ALL"].includes(keyword(first)) ? `${keyword(first)} ` : "";
    const args = splitArguments(quantifier ? group.items.filter((item) => item !== first) : group.items);
    const collected: string[] = [];
    const constant: string[] = [];
    args.forEach((arg, index) => {
      const isConstant = !isUdf && index > 0 && withoutSpace(arg).every((item) => item.kind === "string");
      (isConstant ? constant : collected).push(
        `'${declaration.args[index].name}', ${this.argument(declaration, arg, index)}`,
      );
    });
    const rows = `collect_list(${quantifier}named_struct(${collected.join(", ")}))${this.level(clauses)}`;
    const constants = constant.length > 0 ? `, named_struct(${constant.join(", ")})` : "";
    return `${groupTwin(name)}(${rows}${constants})${alias}`;
  }

  private generator(cursor: Cursor, name: string, declaration: Callee, group: Group): string {
    const { startsTable, startsLateralView, startsSelectItem } = cursor;
    cursor.take(2);
    const args = this.arguments(declaration, group);
    const rows = `${arrayTwin(name)}(${args})`;
    if (startsTable) return this.context.tableTwins || declaration.id ? `inline(${rows})` : `${name}(${args})`;

    const columns = Object.keys(declaration.yields ?? {});
    const values = columns.length === 1 ? `${rows}.${quoteName(columns[0])}` : rows;
    const column = quoteName(declaration.column ?? "col");
    if (startsLateralView) {
      const view = textOf(cursor.take(1));
      const aliases = keyword(cursor.peek()) === "AS" ? 1 : 0;
      if (aliases === 0 && endsLateralView(cursor.peek())) return `explode(${values})${view} AS ${column}`;
      const isFlat = columns.length > 1 && keyword(cursor.peek(aliases + 1)) === ",";
      return `${isFlat ? `inline(${rows})` : `explode(${values})`}${view}`;
    }
    if (!startsSelectItem) return values;
    if (cursor.endsSelectItem) return `explode(${values}) AS ${column}`;
    if (!isName(cursor.peek())) return values;
    const isFlat = cursor.peek(keyword(cursor.peek()) === "AS" ? 1 : 0)?.kind === "group";
    return isFlat ? `inline(${rows})` : `explode(${values})`;
  }
}

/** Left to Spark, a column would be named after whatever the call was rewritten to. */
const aliasFor = (call: readonly Item[], isItem: boolean, after: Cursor): string =>
  isItem && after.endsSelectItem ? ` AS ${quoteName(textOf(call))}` : "";

const isName = (item: Item | undefined): item is Token => item?.kind === "word" || item?.kind === "name";

function isNamedArgument(arg: readonly Item[]): boolean {
  const [, equals, greater] = withoutSpace(arg);
  return keyword(equals) === "=" && keyword(greater) === ">";
}

const AFTER_LATERAL_VIEW =
  /^(WHERE|GROUP|HAVING|ORDER|SORT|CLUSTER|DISTRIBUTE|WINDOW|LIMIT|LATERAL|UNION|INTERSECT|EXCEPT)$/;

const endsLateralView = (next: Item | undefined): boolean => !isName(next) || AFTER_LATERAL_VIEW.test(keyword(next));
