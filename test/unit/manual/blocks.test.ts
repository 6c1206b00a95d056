/** What can be said of the manual's code without Spark. `support/manual/pages.ts` states the conventions. */

import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { describe, expect, it, onTestFinished } from "vitest";
import { packagePath } from "../../../client/package-root.js";
import { putFiles } from "../../support/folders.js";
import { MODULES } from "../../support/manual/fixtures.js";
import { commandsOf, isScript, OUTPUT, PAGES, parsePage, runs } from "../../support/manual/pages.js";
import { programsOf } from "../../support/manual/programs.js";
import { NOTEBOOKS } from "../../support/notebooks/shipped.js";
import { GBX } from "../../support/spark.js";

const read = (path: string): string => readFileSync(packagePath(path), "utf8");
const BLOCKS = PAGES.flatMap(({ path, blocks }) => blocks.map((block) => ({ ...block, at: `${path}:${block.line}` })));
const COMMANDS = BLOCKS.filter(({ language }) => language === "sh").flatMap((block) =>
  commandsOf(block).map((command) => ({ block, command })),
);

it("the TypeScript of the manual and the notebooks compiles against the built declarations, where a mistake would not", () => {
  // Inside the package, its own name resolves as it does for a user.
  mkdirSync(packagePath("build"), { recursive: true });
  const folder = mkdtempSync(packagePath("build", "manual-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const mistaken = parsePage("mistaken.md", "# A page\n\n```ts\nconst one = 1;\ngbx.st_x(one);\n```\n");
  const notebooks = Object.entries(NOTEBOOKS).map(([name, cells]) =>
    parsePage(`${name}.ipynb`, cells.map((code) => `\`\`\`ts\n${code}\n\`\`\``).join("\n\n")),
  );
  for (const { path, blocks } of [...PAGES, ...notebooks, mistaken]) {
    const programs = programsOf(blocks.filter((block) => isScript(block) && !block.quotedFile));
    putFiles(folder, Object.fromEntries(programs.map((text, n) => [`${path.replaceAll("/", "-")}.${n}.ts`, text])));
  }
  const config = { extends: "../../tsconfig.json", compilerOptions: { paths: {} }, include: ["*.ts"], exclude: [] };
  putFiles(folder, { ...MODULES, "tsconfig.json": JSON.stringify(config) });
  const tsc = packagePath("node_modules", "typescript", "bin", "tsc");
  const { stdout } = spawnSync(process.execPath, [tsc], { cwd: folder, encoding: "utf8" });
  expect(stdout.match(/^\S.*/gm)).toEqual([expect.stringMatching(/^mistaken\.md\.0\.ts\(5,10\): error TS2345/)]);
});

describe("a block", () => {
  it("runs, or says why it does not", () => {
    const isCode = ({ language }: { language: string }) => language !== "text" && language !== OUTPUT;
    const silent = BLOCKS.filter((block) => isCode(block) && !runs(block) && !block.whyNotRun && !block.quotedFile);
    const passedOver = COMMANDS.filter(
      ({ block, command }) => runs(block) && !/^(gbx|npm (run|start|test))\b/.test(command),
    );
    expect([...silent, ...passedOver.map(({ block }) => block)].map(({ at }) => at)).toEqual([]);
  });

  it("that runs neither leaves this machine nor stops its server", () => {
    const outside = /\b(s3a?|gs|abfss|hdfs):\/\/|\bjdbc:|--remote|--profile|\bserver stop\b/;
    expect(BLOCKS.filter((block) => runs(block) && outside.test(block.code)).map(({ at }) => at)).toEqual([]);
  });

  it("of output follows one that runs", () => {
    const unchecked = BLOCKS.filter(({ language }, index) => language === OUTPUT && !runs(BLOCKS[index - 1]));
    expect(unchecked.map(({ at }) => at)).toEqual([]);
  });

  it("that quotes a file has the file's own words", () => {
    const squeezed = (text: string): string => text.replace(/\s+/g, " ").trim();
    for (const { quotedFile, code, at } of BLOCKS) {
      if (quotedFile) expect(squeezed(read(quotedFile)), at).toContain(squeezed(code));
    }
  });
});

describe("a command, whether it runs or not,", () => {
  it("names an npm script that exists", () => {
    const scripts = Object.keys(JSON.parse(read("package.json")).scripts);
    for (const { block, command } of COMMANDS) {
      for (const [, name, builtIn] of command.matchAll(/\bnpm (?:run (?:-s )?(\S+)|(start|test)\b)/g)) {
        expect(scripts, block.at).toContain(name ?? builtIn);
      }
    }
  });

  it("gives gbx only flags that it has", () => {
    const helps = new Map<string, string>();
    for (const { block, command } of COMMANDS) {
      const name = /^gbx (\w+)/.exec(command)?.[1];
      if (!name) continue;
      if (!helps.has(name)) helps.set(name, String(execFileSync(process.execPath, [GBX, name, "--help"])));
      expect(helps.get(name), block.at).toContain(`Usage: gbx ${name}`);
      const flags = helps.get(name)?.match(/(?<=\s)--?[a-z][\w-]*/g);
      expect(flags, block.at).toEqual(expect.arrayContaining(command.match(/(?<=\s)--?[a-z][\w-]*/g) ?? []));
    }
  });
});
