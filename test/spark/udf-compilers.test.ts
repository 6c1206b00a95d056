import { execFile } from "node:child_process";
import { copyFileSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { build } from "esbuild";
import { expect, it } from "vitest";
import { packagePath } from "../../client/package-root.js";
import { scratchFolder } from "../support/spark.js";

const node = async (cwd: string, ...args: string[]) =>
  (await promisify(execFile)(process.execPath, args, { cwd })).stdout;

const tsc =
  (...flags: string[]) =>
  async (folder: string) => {
    const types = [
      "--types",
      "node",
      "--typeRoots",
      packagePath("node_modules", "@types"),
      "--lib",
      "esnext",
      "--skipLibCheck",
    ];
    await node(
      folder,
      packagePath("node_modules", "typescript", "bin", "tsc"),
      "program.ts",
      "--strict",
      "--module",
      "nodenext",
      ...types,
      ...flags,
    );
    return ["program.js"];
  };

const bundler = (options: object) => async (folder: string) => {
  await build({
    entryPoints: [join(folder, "program.ts")],
    outfile: join(folder, "bundle.cjs"),
    bundle: true,
    platform: "node",
    external: ["gbx-connect"],
    ...options,
  });
  return ["bundle.cjs"];
};

it.each([
  ["tsc", tsc("--target", "es2022")],
  ["tsc, for a target without async", tsc("--target", "es2016")],
  ["tsx", async () => [packagePath("node_modules", "tsx", "dist", "cli.mjs"), "program.ts"]],
  ["a minifying bundler, loading the package with require", bundler({ minify: true })],
])("a UDF works from the output of %s", async (_, compile) => {
  const folder = scratchFolder();
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(packagePath(), join(folder, "node_modules", "gbx-connect"), "junction");
  writeFileSync(join(folder, "package.json"), '{"type": "module"}');
  copyFileSync(packagePath("test", "support", "udfs", "program.ts"), join(folder, "program.ts"));
  expect(JSON.parse(await node(folder, ...(await compile(folder))))).toEqual([{ text: "0!" }, { text: "1!" }]);
});
