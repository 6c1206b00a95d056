/** The few rewrites that let SQL text use `gbx` formats and functions in forms that a stock server refuses. */

import type { Aggregate, Generator } from "../catalogue/declarations.js";
import { arityProblem, arrayTwin, functionsByName, groupTwin } from "../catalogue/signatures.js";
import { GbxError } from "../errors.js";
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

export interface RewriteContext {
  /** Whether aggregates become their twins over `collect_list`. */
  readonly groupTwins: boolean;
  /** Whether table functions become `inline` of their twins. */
  readonly tableTwins: boolean;
  /** Told of each function that the text calls. */
  use(name: string): void;
  /** What stands for ``format.`path` ``, if anything. `isTable` is false where it may be a qualified column. */
  source(format: string, path: string, isTable: boolean): string | undefined;
}

/** These have a `FROM` of their own between their brackets. */
const FUNCTIONS_WITH_FROM = new Set(["EXTRACT", "TRIM", "SUBSTRING", "SUBSTR", "OVERLAY"]);

export function rewriteSql(sql: string, context: RewriteContext): string {
  const items = tokenise(sql);
  return items ? new Rewriter(context).level(items) : sql;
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
    const declaration = functionsByName.get(name);
    if (!declaration) return undefined;

    const args = splitArguments(group.items);
    const problem = args.some(isNamedArgument)
      ? "takes its arguments by position, not by name."
      : arityProblem(declaration, args.length);
    if (problem) throw new GbxError(`${name} ${problem}`);
    this.context.use(name);

    if (declaration.kind === "aggregate") return this.aggregate(cursor, name, declaration, group);
    if (declaration.kind === "generator") return this.generator(cursor, name, declaration, group);
    return undefined;
  }

  private aggregate(cursor: Cursor, name: string, declaration: Aggregate, group: Group): string {
    const isItem = cursor.startsSelectItem;
    const call = cursor.take(2);
    const clauses = [];
    if (keyword(cursor.peek()) === "FILTER" && cursor.peek(1)?.kind === "group") clauses.push(...cursor.take(2));
    if (keyword(cursor.peek()) === "OVER") clauses.push(...cursor.take(2));
    // Left to Spark, the column would be named after whatever the tier made of the call.
    const alias = isItem && cursor.endsSelectItem ? ` AS ${quoteName(textOf([...call, ...clauses]))}` : "";
    if (!this.context.groupTwins) return `${name}(${this.level(group.items)})${this.level(clauses)}${alias}`;

    const [first] = withoutSpace(group.items);
    const quantifier = ["DISTINCT", "ALL"].includes(keyword(first)) ? `${keyword(first)} ` : "";
    const args = splitArguments(quantifier ? group.items.filter((item) => item !== first) : group.items);
    const collected: string[] = [];
    const constant: string[] = [];
    args.forEach((arg, index) => {
      const isConstant = index > 0 && withoutSpace(arg).every((item) => item.kind === "string");
      (isConstant ? constant : collected).push(`'${declaration.args[index].name}', ${this.level(arg)}`);
    });
    const rows = `collect_list(${quantifier}named_struct(${collected.join(", ")}))${this.level(clauses)}`;
    const constants = constant.length > 0 ? `, named_struct(${constant.join(", ")})` : "";
    return `${groupTwin(name)}(${rows}${constants})${alias}`;
  }

  private generator(cursor: Cursor, name: string, declaration: Generator, group: Group): string {
    const { startsTable, startsLateralView, startsSelectItem } = cursor;
    cursor.take(2);
    const args = this.level(group.items);
    const rows = `${arrayTwin(name)}(${args})`;
    if (startsTable) return this.context.tableTwins ? `inline(${rows})` : `${name}(${args})`;

    const columns = Object.keys(declaration.yields);
    const values = columns.length === 1 ? `${rows}.${columns[0]}` : rows;
    const column = quoteName(declaration.column);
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

const isName = (item: Item | undefined): item is Token => item?.kind === "word" || item?.kind === "name";

function isNamedArgument(arg: readonly Item[]): boolean {
  const [, equals, greater] = withoutSpace(arg);
  return keyword(equals) === "=" && keyword(greater) === ">";
}

const AFTER_LATERAL_VIEW =
  /^(WHERE|GROUP|HAVING|ORDER|SORT|CLUSTER|DISTRIBUTE|WINDOW|LIMIT|LATERAL|UNION|INTERSECT|EXCEPT)$/;

const endsLateralView = (next: Item | undefined): boolean => !isName(next) || AFTER_LATERAL_VIEW.test(keyword(next));
