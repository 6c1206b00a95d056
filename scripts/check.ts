/** `check.ts lint|types|format`: runs every tool of that kind, and fails if any did. */

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { installSpark } from "../client/local/install.js";
import { PINNED_SPARK_VERSION } from "../client/local/settings.js";
import { ensureVenv } from "../client/local/venv.js";
import { packagePath } from "../client/package-root.js";
import { runGradle } from "./gradle.js";

const PYTHON_TOOLS = { title: "Python checkers", requirements: ["ruff==0.17.8", "mypy==2.5.0"] };
const TYPESCRIPT_PROJECTS = ["tsconfig.json", "client/display/viewer/page/tsconfig.json"];

function run(label: string, program: string, args: string[]): void {
  console.error(`> ${label}`);
  const { status, error } = spawnSync(program, args, { cwd: packagePath(), stdio: "inherit" });
  if (error) console.error(error.message);
  if (status !== 0) process.exitCode = 1;
}

/** By way of Node, since the shims in `node_modules/.bin` need a shell on Windows. */
function runNpmTool(dependency: string, tool: string, ...args: string[]): void {
  const manifest = readFileSync(packagePath("node_modules", dependency, "package.json"), "utf8");
  const { bin }: { bin: Record<string, string> } = JSON.parse(manifest);
  run([tool, ...args].join(" "), process.execPath, [packagePath("node_modules", dependency, bin[tool]), ...args]);
}

async function runPythonTool(...args: string[]): Promise<void> {
  const { python } = await ensureVenv(PYTHON_TOOLS, console.error);
  run(args.join(" "), python, ["-m", ...args]);
}

/** The Scala compiler checks types, and lints with every warning fatal, as the JAR is built. */
function runScalaTool(task: string): void {
  console.error(`> gradle ${task}`);
  if (!runGradle(task)) process.exitCode = 1;
}

const CHECKS: Record<string, () => Promise<void>> = {
  async lint() {
    runNpmTool("@biomejs/biome", "biome", "check", "--error-on-warnings");
    await runPythonTool("ruff", "check");
    await runPythonTool("ruff", "format", "--check");
    runScalaTool("checkFormat");
  },
  async types() {
    for (const project of TYPESCRIPT_PROJECTS) runNpmTool("typescript", "tsc", "-p", project);
    // The adapter is checked against the packages that it runs with.
    const spark = await installSpark({ version: PINNED_SPARK_VERSION, log: console.error });
    await runPythonTool("mypy", "--python-executable", spark.python);
  },
  async format() {
    runNpmTool("@biomejs/biome", "biome", "check", "--write");
    await runPythonTool("ruff", "check", "--fix");
    await runPythonTool("ruff", "format");
    runScalaTool("format");
  },
};

const kind = process.argv[2];
if (Object.hasOwn(CHECKS, kind)) {
  await CHECKS[kind]();
} else {
  console.error(`Usage: check.ts ${Object.keys(CHECKS).join("|")}`);
  process.exitCode = 2;
}
