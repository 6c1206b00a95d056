import { MAX_NESTING } from "../limits.js";

/** One bracketed part of a CRS in well-known text, such as `UNIT["Degree",0.0174]`. */
export interface CrsNode {
  /** In upper case. */
  keyword: string;
  /** Its texts, without their quotes, and its numbers. */
  values: string[];
  children: CrsNode[];
}

const TOKEN = /\s*(?:"((?:[^"]|"")*)"|([^\s"[\](),]+)\s*([[(])?|([\])])|,)/gy;

/** The first node in the text, or undefined where that is not well-known text. */
export function parseCrsWkt(text: string): CrsNode | undefined {
  const open: CrsNode[] = [];
  for (const [, quoted, word, opening, closing] of text.matchAll(TOKEN)) {
    const parent = open.at(-1);
    if (opening !== undefined) {
      const node: CrsNode = { keyword: word.toUpperCase(), values: [], children: [] };
      parent?.children.push(node);
      if (open.push(node) > MAX_NESTING) return undefined;
    } else if (parent === undefined) {
      return undefined;
    } else if (closing !== undefined) {
      open.pop();
      if (open.length === 0) return parent;
    } else if (quoted !== undefined || word !== undefined) {
      parent.values.push(quoted ?? word);
    }
  }
  return undefined;
}

export function child(node: CrsNode | undefined, ...keywords: string[]): CrsNode | undefined {
  return node?.children.find(({ keyword }) => keywords.includes(keyword));
}
