/** Splits Spark SQL just far enough to tell code from strings, comments and quoted names, and to match brackets. */

export interface Token {
  /** `space` takes in comments. `name` is a name in backticks. */
  readonly kind: "space" | "word" | "name" | "string" | "symbol";
  readonly text: string;
}

/** What stands between a pair of round brackets. */
export interface Group {
  readonly kind: "group";
  readonly items: readonly Item[];
}

export type Item = Token | Group;

const PATTERNS: readonly [Token["kind"], RegExp][] = [
  ["space", /\s+|--(?:\\\n|[^\r\n])*/y],
  ["string", /[rR](?:'[^']*'|"[^"]*")/y],
  ["word", /[\p{L}\p{N}_]+/uy],
  ["name", /`[^`]*(?:``[^`]*)*`/y],
];

function tokenAt(sql: string, start: number): Token {
  const upTo = (kind: Token["kind"], end: number): Token => ({ kind, text: sql.slice(start, end) });
  if (sql.startsWith("/*", start)) return upTo("space", commentEnd(sql, start));
  if (sql[start] === "'" || sql[start] === '"') return upTo("string", stringEnd(sql, start));
  if (sql.startsWith("$$", start)) {
    const close = sql.indexOf("$$", start + 2);
    return upTo("string", close < 0 ? sql.length : close + 2);
  }
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = start;
    if (pattern.test(sql)) return upTo(kind, pattern.lastIndex);
  }
  return upTo("symbol", start + 1);
}

function stringEnd(sql: string, start: number): number {
  let at = start + 1;
  while (at < sql.length && sql[at] !== sql[start]) at += sql[at] === "\\" ? 2 : 1;
  return at + 1;
}

/** Comments nest. */
function commentEnd(sql: string, start: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start;
  let depth = 0;
  for (let mark = marks.exec(sql); mark; mark = marks.exec(sql)) {
    depth += mark[0] === "/*" ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return sql.length;
}

/** Undefined where the brackets do not match, which is for Spark to report. */
export function tokenise(sql: string): Item[] | undefined {
  const open: Item[][] = [];
  let items: Item[] = [];
  for (let at = 0; at < sql.length; ) {
    const token = tokenAt(sql, at);
    at += token.text.length;
    if (token.text === "(") {
      open.push(items);
      items = [];
    } else if (token.text === ")") {
      const outer = open.pop();
      if (!outer) return undefined;
      outer.push({ kind: "group", items });
      items = outer;
    } else {
      items.push(token);
    }
  }
  return open.length === 0 ? items : undefined;
}

export const textOf = (items: readonly Item[]): string =>
  items.map((item) => (item.kind === "group" ? `(${textOf(item.items)})` : item.text)).join("");

export const quoteName = (name: string): string => `\`${name.replaceAll("`", "``")}\``;

export const unquoteName = ({ kind, text }: Token): string =>
  kind === "name" ? text.slice(1, -1).replaceAll("``", "`") : text;

/** A word in capitals or a symbol, for comparing. Anything else gives an empty string. */
export const keyword = (item: Item | undefined): string =>
  item?.kind === "word" || item?.kind === "symbol" ? item.text.toUpperCase() : "";

export const withoutSpace = (items: readonly Item[]): Item[] => items.filter((item) => item.kind !== "space");

/** A call's arguments. Commas inside a type, as in `x::map<int, int>`, do not divide them. */
export function splitArguments(items: readonly Item[]): Item[][] {
  if (withoutSpace(items).length === 0) return [];
  const args: Item[][] = [[]];
  let typeDepth = 0;
  let recent: string[] = [];
  for (const item of items) {
    const word = keyword(item);
    if (word === "<" && (typeDepth > 0 || /^: : (MAP|STRUCT|ARRAY)$/.test(recent.join(" ")))) typeDepth++;
    if (word === ">" && typeDepth > 0) typeDepth--;
    if (word === "," && typeDepth === 0) args.push([]);
    else args[args.length - 1].push(item);
    if (item.kind !== "space") recent = [...recent.slice(-2), word];
  }
  return args;
}
