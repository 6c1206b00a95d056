/** The package as users get it: packed or built from git, and installed outside the checkout. */

import { cpSync, readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { checkPackage, createPackageFromTarballData } from "@arethetypeswrong/core";
import { build } from "esbuild";
import { publint } from "publint";
import { beforeAll, describe, expect, it } from "vitest";
import { filesOf } from "../../client/local/file-tree.js";
import { packagePath } from "../../client/package-root.js";
import { requireProgram } from "../../scripts/system-package.js";
import { putFiles } from "../support/folders.js";
import { bareMachine, projectWith, run } from "../support/package/project.js";
import { feature, scratchFolder, TIERS, writeGeoJson } from "../support/spark.js";
import { decodeArchive, locate } from "../support/tiles.js";

const OSLO: [number, number] = [10.75, 59.91];

const JOB = `
const [tier, output] = process.argv.slice(2);
connect({ tier, quiet: true }).then(async (spark) => {
  await spark.read.format("geojson_gbx").load("towns.geojson").write.vectorTiles(output, { maxZoom: 3 });
  await spark.close();
});`;

const WAYS = {
  import: (tier: string, output: string) => [process.execPath, "job.mjs", tier, output],
  require: (tier: string, output: string) => [process.execPath, "job.cjs", tier, output],
  gbx: (tier: string, output: string) => [
    ...["node_modules/.bin/gbx", "tiles", "towns.geojson"],
    ...["-o", output, "--max-zoom", "3", "--tier", tier],
  ],
};

async function expectMap(project: string, way: keyof typeof WAYS, tier: string): Promise<void> {
  writeGeoJson(join(project, "towns.geojson"), [feature("Point", OSLO, { name: "Oslo" })]);
  putFiles(project, {
    "job.mjs": `import { connect } from "gbx-connect";${JOB}`,
    "job.cjs": `const { connect } = require("gbx-connect");${JOB}`,
  });
  const output = `${way}-${tier}.pmtiles`;
  await run(project, WAYS[way](tier, output));
  const tiles = await decodeArchive(join(project, output));
  expect([...tiles.keys()]).toEqual([0, 1, 2, 3].map((zoom) => locate(...OSLO, zoom).key));
  for (const features of tiles.values()) expect(features).toMatchObject([{ properties: { name: "Oslo" } }]);
}

describe("a tarball", () => {
  let tarball: Buffer<ArrayBuffer>;
  let project: string;
  let installed: string;
  let calls: string;

  beforeAll(async () => {
    const folder = scratchFolder();
    // It is built already, and other tests are using that build.
    await run(packagePath(), ["npm", "pack", "--ignore-scripts", "--pack-destination", folder]);
    const path = join(folder, readdirSync(folder)[0]);
    tarball = readFileSync(path);
    const machine = bareMachine();
    calls = machine.calls;
    project = await projectWith(path, ["--engine-strict"], machine.env);
    installed = join(project, "node_modules", "gbx-connect");
  });

  it("holds the types, both tiers and the viewer, and no tests, sources or data", () => {
    const files = readdirSync(installed).flatMap((name) => filesOf(installed, name));
    expect(files).toEqual(expect.arrayContaining(["dist/viewer/index.html", "dist/viewer/maplibre-gl.mjs"]));
    const others = files.filter((name) => !/^(dist\/.*\.(m?js|css|html|txt)|docs\/.*\.(md|png|svg))$/.test(name));
    expect(others).toEqual([
      ...["LICENSE", "NOTICE", "README.md", "client/local/gbx_daemon.py", "client/local/supervisor.js"],
      ...["dist/jvm/gbx-connect.jar", "dist/types/index.d.ts", "dist/udf-runtime.zip", "package.json"],
    ]);
  });

  it("compiles nothing as it is installed, and no dependency has a script that could", () => {
    expect(readFileSync(calls, "utf8")).toBe("");
    const { packages } = JSON.parse(readFileSync(join(project, "package-lock.json"), "utf8"));
    const scripted = Object.keys(packages).filter((path) => packages[path].hasInstallScript);
    // One checks its ready-made binary, and the other a version number.
    expect(scripted.map((path) => basename(path)).sort()).toEqual(["esbuild", "protobufjs"]);
  });

  it("imports each of its dependencies, and nothing else", async () => {
    const { metafile } = await build({
      entryPoints: ["index.js", "cli/main.js"].map((name) => join(installed, "dist", "client", name)),
      ...{ bundle: true, packages: "external", platform: "node", format: "esm", metafile: true, write: false },
      outdir: project,
    });
    const imports = Object.values(metafile.outputs).flatMap((output) => output.imports.map(({ path }) => path));
    const names = imports.filter((path) => !isBuiltin(path)).map((path) => /^(@[^/]+\/)?[^/]+/.exec(path)?.[0]);
    const { dependencies } = JSON.parse(readFileSync(join(installed, "package.json"), "utf8"));
    // These two are loaded through `createRequire`, where no bundler sees them.
    expect(new Set([...names, "acorn", "eslint-scope"])).toEqual(new Set(Object.keys(dependencies)));
  });

  it("passes publint and attw", async () => {
    const linted = await publint({ pack: { tarball: new Uint8Array(tarball).buffer }, strict: true });
    expect(linted.messages).toEqual([]);
    expect(await checkPackage(createPackageFromTarballData(tarball))).toMatchObject({
      types: { kind: "included" },
      // The package is ES modules, which Node 16 could not `require`. Those that it supports can, as is tested below.
      problems: [{ kind: "CJSResolvesToESM", resolutionKind: "node16-cjs" }],
    });
  });

  /** Gives the declarations that the compiler writes for a user's library. */
  async function compileLibrary(compiler: string, file: string, more: object = {}): Promise<string> {
    cpSync(packagePath("test", "support", "package", "library.ts"), join(project, file));
    const compilerOptions = {
      ...{ target: "ES2022", lib: ["ES2022"], module: "NodeNext", types: [], strict: true },
      ...{ declaration: true, outDir: "out", ...more },
    };
    putFiles(project, { "tsconfig.json": JSON.stringify({ compilerOptions, files: [file] }) });
    await run(project, [process.execPath, packagePath("node_modules", compiler, "bin", "tsc")]);
    return readFileSync(join(project, "out", file.replace(".", ".d.")), "utf8");
  }

  it.each([
    ["an ES module", "typescript", "modern.mts", {}],
    ["CommonJS", "typescript", "modern.cts", {}],
    // Arrow's own declarations are too new for it.
    ["TypeScript 5.6", "@arethetypeswrong/core/node_modules/typescript", "older.mts", { skipLibCheck: true }],
  ])("has types that a strict library can use and name, in %s", async (_, compiler, file, options) => {
    const declarations = await compileLibrary(compiler, file, options);
    expect(declarations).toContain("const roads: ");
    expect(declarations).not.toMatch(/\bany\b|node_modules/);
  });

  for (const way of ["import", "require", "gbx"] as const)
    it.each(TIERS)(`makes a map by way of ${way} (%s)`, (tier) => expectMap(project, way, tier));

  it("says how to view a map with the command that made it", async () => {
    writeGeoJson(join(project, "one.geojson"), [feature("Point", OSLO)]);
    const said = await run(project, [
      "sh",
      "-c",
      "npx --offline gbx tiles one.geojson -o one.pmtiles --max-zoom 0 2>&1",
    ]);
    expect(said).toContain("See it with: npx gbx view one.pmtiles");
  });
});

describe("a git URL, on a machine without Gradle", () => {
  it("makes a map on the lightweight tier, installs no system package, and says how to get the JAR", async () => {
    const git = requireProgram(["git"], ["git"]);
    const repository = scratchFolder();
    const tracked = readdirSync(packagePath()).filter((name) => !/^(node_modules|dist|build|out|\..*)$/.test(name));
    for (const name of [...tracked, ".gitignore"])
      cpSync(packagePath(name), join(repository, name), { recursive: true });
    await run(repository, [git, "init"]);
    await run(repository, [git, "add", "."]);
    const settings = ["user.name=test", "user.email=test@example.com", "commit.gpgsign=false"];
    await run(repository, [git, ...settings.flatMap((setting) => ["-c", setting]), "commit", "-m", "All"]);

    const { env, calls } = bareMachine();
    const project = await projectWith(`git+${pathToFileURL(repository)}`, [], env);
    expect(readFileSync(calls, "utf8")).toBe("");
    await expectMap(project, "gbx", "lightweight");
    await expect(expectMap(project, "gbx", "heavyweight")).rejects.toThrow(/no JAR.*Gradle.*npm uninstall/s);
  }, 600_000);
});
