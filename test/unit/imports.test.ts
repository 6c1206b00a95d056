/** The direction of imports that docs/architecture.md states, as the linter holds it. */

import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, posix } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { packagePath } from "../../client/package-root.js";

const foldersOf = (root: string): string[] =>
  readdirSync(packagePath(root), { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && entry.name !== "bridge")
    .map(({ name }) => `${root}/${name}`);

const CLIENT = foldersOf("client");
const RUNTIME = foldersOf("udf-runtime");
const ABOVE_KERNELS = ["host", "udf", "functions", "stages"].map((name) => `udf-runtime/${name}`);
const KERNELS = RUNTIME.filter((folder) => !ABOVE_KERNELS.includes(folder));
const TIERS = ["client/tiers/lightweight", "client/tiers/heavyweight"];

const IMPORTERS = [...CLIENT, ...RUNTIME, ...TIERS, "client/plan/deep/er", "udf-runtime/new"];
const IMPORTED = [...CLIENT, ...RUNTIME, ...TIERS, "apache-arrow", "node:fs"];

const refused = new Set<string>();
const allowedIn = (folder: string): string[] =>
  IMPORTED.filter((other) => other !== folder && !refused.has(`${folder} ${IMPORTED.indexOf(other) + 1}`));

/** Lints a copy of the tree in which each folder has one file, and that imports everything, a line each. */
beforeAll(() => {
  const root = mkdtempSync(join(tmpdir(), "gbx-imports-"));
  for (const name of ["biome.json", "biome.imports.json", ".gitignore"])
    copyFileSync(packagePath(name), join(root, name));
  for (const folder of IMPORTERS) {
    const specifier = (other: string): string =>
      other.includes("/") ? posix.relative(folder, `${other}/a.js`).replace(/^(?!\.)/, "./") : other;
    mkdirSync(join(root, folder), { recursive: true });
    writeFileSync(join(root, folder, "probe.ts"), IMPORTED.map((other) => `import "${specifier(other)}";\n`).join(""));
  }
  const biome = [packagePath("node_modules", "@biomejs", "biome", "bin", "biome"), "lint", "--reporter=github"];
  const { stdout, stderr } = spawnSync(process.execPath, [...biome, "--max-diagnostics=none"], {
    cwd: root,
    encoding: "utf8",
  });
  rmSync(root, { recursive: true });
  const found = /noRestrictedImports,file=(?:.*?gbx-imports-\w+\/)?(.*?)\/probe\.ts,line=(\d+)/g;
  for (const [, folder, line] of stdout.replaceAll("\\", "/").matchAll(found)) refused.add(`${folder} ${line}`);
  expect(refused.size, stderr).toBeGreaterThan(0);
}, 120_000);

it("the catalogue imports nothing else", () => {
  expect(allowedIn("client/catalogue")).toEqual([]);
});

it("every folder of the client has its place, and no two may import each other", () => {
  for (const folder of CLIENT) {
    const both = allowedIn(folder).filter((other) => CLIENT.includes(other) && allowedIn(other).includes(folder));
    expect(both, folder).toEqual([]);
    if (folder !== "client/catalogue") expect(allowedIn(folder), folder).toContain("client/catalogue");
    if (folder !== "client/cli") expect(allowedIn("client/cli")).toContain(folder);
  }
});

it("the rule holds at any depth", () => {
  expect(allowedIn("client/plan/deep/er")).toEqual(expect.arrayContaining(["client/plan", "client/connect"]));
  expect(allowedIn("client/plan/deep/er")).not.toContain("client/dataframe");
});

it("the client imports nothing of the sidecar, and neither tier the other", () => {
  for (const folder of [...CLIENT, ...TIERS]) {
    expect(
      allowedIn(folder).filter((other) => RUNTIME.includes(other)),
      folder,
    ).toEqual([]);
  }
  for (const tier of TIERS) expect(allowedIn(tier).filter((other) => TIERS.includes(other))).toEqual([]);
});

it("a kernel, even in a new folder, imports other kernels, the catalogue and Node, but not Arrow", () => {
  for (const folder of [...KERNELS, "udf-runtime/new"]) {
    expect(allowedIn(folder)).toEqual(["client/catalogue", ...KERNELS.filter((other) => other !== folder), "node:fs"]);
  }
});

it("the bindings import no more than kernels do, and only users' functions share the client's values", () => {
  for (const folder of ["udf-runtime/functions", "udf-runtime/stages"]) {
    expect(allowedIn(folder)).toEqual(["client/catalogue", ...KERNELS, "node:fs"]);
  }
  const ofClient = (folder: string) => allowedIn(folder).filter((other) => other.startsWith("client/"));
  expect(ofClient("udf-runtime/host")).toEqual(["client/catalogue", "client/udf"]);
  expect(ofClient("udf-runtime/udf")).toEqual(["client/catalogue", "client/udf", "client/values"]);
  expect(allowedIn("udf-runtime/udf")).not.toContain("udf-runtime/host");
});

it("in Scala too, kernels know nothing of Spark or of what calls them", () => {
  const root = packagePath("jvm-bridge", "src", "main", "scala", "gbx");
  const files = readdirSync(root, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".scala"));
  const naming = (words: RegExp, allowed: RegExp): string[] =>
    files.filter((name) => !allowed.test(name) && words.test(readFileSync(join(root, name), "utf8")));
  expect(files.length).toBeGreaterThan(100);
  // The last two do what the Python adapter does for the other tier.
  expect(naming(/org\.apache\.(spark|arrow)/, /^(catalyst|formats|stores|gdal.Parcels)\b/)).toEqual([]);
  expect(naming(/\bgbx\.(catalyst|formats)\b/, /^(catalyst|formats)\b/)).toEqual([]);
  expect(naming(/\bgbx\.(functions|stages)\b/, /^(catalyst|formats|functions|stages)\b/)).toEqual([]);
});
