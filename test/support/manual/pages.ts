/**
 * The README and the pages under `docs/`, with their code blocks. The tests hold every block to these conventions.
 *
 * - A page's blocks run in order, on the default tier, in a folder of their own that holds the files of `fixtures.ts`.
 * - `ts` and `js` are type-checked against the built declarations, and run. A block that imports starts a program, and
 *   later blocks continue it: they see its names, and may declare them again. Where a page starts without imports, it
 *   is given `connect`, `F`, `gbx`, `t`, `udf` and a session called `spark`.
 * - `sql` is statements that end in a semicolon or with the block. They share the programs' session, and a query must
 *   give a row.
 * - `sh` is one command to a line. Those of `gbx` run, also as `npx gbx` or `npm run gbx --`. Of an npm script, it is
 *   only checked that it exists. Any other command needs a comment.
 * - `text output` is what the block before it prints, and is compared. Plain `text`, or no language, is not code.
 * - Any other block needs one of two comments on the line above it.
 *   `<!-- not run: the reason -->` leaves its types, or its commands' flags, to be checked all the same.
 *   `<!-- from path/in/the/repository -->` says that it quotes lines of that file, which is compared instead.
 *
 * `test/unit/manual` has the checks that need no Spark, and `test/spark/manual.test.ts -t <page>` runs a page.
 */

import { readdirSync, readFileSync } from "node:fs";
import GithubSlugger from "github-slugger";
import MarkdownIt from "markdown-it";
import { packagePath } from "../../../client/package-root.js";

export interface Block {
  /** Such as `ts`, or `text output`. */
  readonly language: string;
  readonly code: string;
  /** That of the opening fence, from 1. */
  readonly line: number;
  readonly whyNotRun?: string;
  readonly quotedFile?: string;
}

export interface Page {
  /** From the repository's root. */
  readonly path: string;
  readonly blocks: readonly Block[];
  /** The targets of its links and images, as written. */
  readonly links: readonly string[];
  readonly anchors: readonly string[];
}

export const OUTPUT = "text output";

export function parsePage(path: string, text: string): Page {
  const tokens = new MarkdownIt({ html: true }).parse(text, {});
  const blocks = tokens.flatMap(({ type, info, content, map }, index): Block[] => {
    if (type !== "fence") return [];
    const comment = tokens[index - 1]?.type === "html_block" ? tokens[index - 1].content.trim() : "";
    const whyNotRun = /^<!-- not run: (.+) -->$/s.exec(comment)?.[1];
    const quotedFile = /^<!-- from (\S+) -->$/.exec(comment)?.[1];
    return [{ language: info.trim() || "text", code: content, line: (map?.[0] ?? 0) + 1, whyNotRun, quotedFile }];
  });
  const links = tokens
    .flatMap((token) => [token, ...(token.children ?? [])])
    .flatMap((token) =>
      token.type.startsWith("html_")
        ? [...token.content.matchAll(/\b(?:href|src)="([^"]+)"/g)].map(([, target]) => target)
        : (token.attrGet("href") ?? token.attrGet("src") ?? []),
    );
  const slugger = new GithubSlugger();
  const anchors = tokens
    .filter((_, index) => tokens[index - 1]?.type === "heading_open")
    .map(({ children }) => slugger.slug((children ?? []).map(({ content }) => content).join("")));
  return { path, blocks, links: links.map(String), anchors };
}

const docs = readdirSync(packagePath("docs"), { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name.replaceAll("\\", "/")}`);

export const PAGES: readonly Page[] = ["README.md", ...docs.sort()].map((path) =>
  parsePage(path, readFileSync(packagePath(path), "utf8")),
);

export const isScript = ({ language }: Block): boolean => language === "ts" || language === "js";

export const runs = (block: Block): boolean =>
  (isScript(block) || block.language === "sql" || block.language === "sh") && !block.whyNotRun && !block.quotedFile;

/** The commands of a block of `sh`, without comments, and with `gbx` spelled one way. */
export const commandsOf = ({ code }: Block): string[] =>
  code
    .replaceAll("\\\n", " ")
    .split("\n")
    .map((line) => line.replace(/(^|\s)#.*/, "").trim())
    .filter((line) => line !== "")
    .map((line) => line.replace(/^(npx gbx|npm run gbx --) /, "gbx "));
