/** `CREATE TEMPORARY VIEW name USING format OPTIONS (...)`, which is how SQL gives a reader its options. */

import { formatNamed } from "../catalogue/formats.js";
import { GbxError } from "../errors.js";
import { type Item, keyword, splitArguments, textOf, unquoteName, withoutSpace } from "./tokens.js";

export interface ViewUsing {
  /** The statement up to `USING`. */
  readonly head: string;
  readonly format: string;
  readonly path: string;
  readonly options: Readonly<Record<string, string>>;
}

const HEAD = /^CREATE (OR REPLACE )?TEMP(ORARY)? VIEW \S*$/;
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", "%": "\\%", _: "\\_" };

/** Undefined for any other statement, and for Spark's own formats. */
export function viewUsing(statement: readonly Item[]): ViewUsing | undefined {
  const using = statement.findIndex((item) => keyword(item) === "USING");
  const head = statement.slice(0, Math.max(0, using));
  const [name, word, list, ...rest] = withoutSpace(statement.slice(using + 1)).filter((item) => keyword(item) !== ";");
  const format = name?.kind === "group" || !name ? "" : unquoteName(name);
  if (keyword(withoutSpace(head)[0]) !== "CREATE" || !formatNamed(format)) return undefined;

  const misuse = new GbxError(
    `${format} is read in SQL as: CREATE TEMP VIEW name USING ${format} OPTIONS (path '...', option 'value')`,
  );
  const isPlain = HEAD.test(withoutSpace(head).map(keyword).join(" ")) && rest.length === 0;
  if (!isPlain || keyword(word) !== "OPTIONS" || list?.kind !== "group") throw misuse;
  const pairs = splitArguments(list.items).map((option) => {
    const parts = withoutSpace(option).filter((item) => keyword(item) !== "=");
    if (parts.length !== 2) throw misuse;
    return [textValue(parts[0]).toLowerCase(), textValue(parts[1])];
  });
  const { path, ...options } = Object.fromEntries(pairs);
  if (!path) throw misuse;
  return { head: textOf(head), format, path, options };
}

function textValue(item: Item): string {
  if (item.kind === "group") return textOf([item]);
  if (item.kind !== "string") return unquoteName(item);
  if (/^r/i.test(item.text)) return item.text.slice(2, -1);
  return item.text
    .slice(1, -1)
    .replace(/\\(?:u([\da-fA-F]{4})|([\s\S]))/g, (_, code, next) =>
      code ? String.fromCharCode(Number.parseInt(code, 16)) : (ESCAPES[next] ?? next),
    );
}
