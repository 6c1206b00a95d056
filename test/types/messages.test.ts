import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { packagePath } from "../../client/package-root.js";

it("a typical mistake gets one short error, with the words that help", () => {
  const folder = packagePath("test", "types", "mistakes");
  const tsc = packagePath("node_modules", "typescript", "bin", "tsc");
  const { stdout } = spawnSync(process.execPath, [tsc, "--pretty", "false"], { cwd: folder, encoding: "utf8" });
  const errors = stdout.split(/^(?=\S)/m);
  const lines = readFileSync(`${folder}/dataframe.ts`, "utf8").split("\n");
  const mistakes = lines.flatMap((line, index) => (line.startsWith("// ") ? [{ words: line.slice(3), index }] : []));

  expect(mistakes.length).toBeGreaterThan(0);
  for (const { words, index } of mistakes) {
    const found = errors.filter((error) => error.startsWith(`dataframe.ts(${index + 2},`));
    expect(found, lines[index + 1]).toEqual([expect.stringContaining(words)]);
    expect(found[0].trim().split("\n").length, found[0]).toBeLessThanOrEqual(6);
  }
}, 240_000);
