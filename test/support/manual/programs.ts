/** A page's blocks as TypeScript modules. Each line keeps the number that it has in the page, and so do errors. */

import { type Block, isScript } from "./pages.js";

const IMPORT = /^import\s[^;]*;/gm;
const GIVEN_IMPORTS = 'import { connect, F, gbx, t, udf } from "gbx-connect";';

const importsOf = (block: Block): string[] => (isScript(block) && block.code.match(IMPORT)) || [];

/**
 * A module's default export runs its blocks. It takes `after`, which it calls with each block's line once that block's
 * own TypeScript has run, and whatever `replaced` names, in place of the imports of those names.
 */
export function programsOf(blocks: readonly Block[], replaced: readonly string[] = []): string[] {
  const groups: Block[][] = [];
  for (const block of blocks) {
    if (groups.length === 0 || importsOf(block).length > 0) groups.push([]);
    groups.at(-1)?.push(block);
  }
  return groups.map((group) => program(group, replaced));
}

function program(blocks: readonly Block[], replaced: readonly string[]): string {
  const imports = importsOf(blocks[0]);
  const parameters = ["after: (line: number) => Promise<void>", ...replaced].join(", ");
  const given = imports.length === 0 ? "const spark = await connect();" : "";
  const lines = [`export default async function (${parameters}) { ${given}`];
  for (const block of blocks) {
    while (lines.length < block.line - 1) lines.push("");
    const code = isScript(block) ? block.code.replace(IMPORT, (text) => text.replace(/.+/g, "")) : "";
    lines.push("{", ...`${code};await after(${block.line});`.split("\n"));
  }
  lines.push("}".repeat(blocks.length + 1), ...(imports.length === 0 ? [GIVEN_IMPORTS] : imports));
  // Deno names a package so.
  return lines.join("\n").replaceAll('"npm:gbx-connect', '"gbx-connect');
}
