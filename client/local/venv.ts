import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdtemp, readFile, rename, rm, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { cacheDir } from "./cache.js";
import { findPython } from "./find-python.js";
import { removeLeftovers, withFolderLock } from "./folder-lock.js";
import { checkInstall } from "./install-failure.js";
import { runProgram } from "./run-program.js";

export interface VenvRecipe {
  /** For messages and for the folder's name, such as "Spark 4.3.0". */
  readonly title: string;
  readonly requirements: readonly string[];
  /** The highest minor version of Python 3 that the requirements run on. */
  readonly newestPython?: number;
}

export interface Venv {
  readonly python: string;
  /** Such as "3.11". */
  readonly pythonVersion: string;
  readonly sitePackages: string;
}

/** Python's arguments. Few of the modules are ever imported, and Python compiles those then. */
export const PIP_INSTALL = ["-I", "-m", "pip", "install", "--no-input", "--disable-pip-version-check", "--no-compile"];

/**
 * A virtual environment in the cache, installed on first need. Each attempt gets a folder of its own, which
 * `ready.json` names once it is whole: nothing can mistake an interrupted install, even one whose pip still runs.
 */
export async function ensureVenv(recipe: VenvRecipe, log?: (message: string) => void): Promise<Venv> {
  const digest = createHash("sha256").update(recipe.requirements.join("\n")).digest("hex").slice(0, 8);
  const folder = join(cacheDir(), "python", `${recipe.title.toLowerCase().replaceAll(" ", "-")}-${digest}`);
  const onWait = () => log?.(`Waiting for another command to install ${recipe.title}...`);
  return (
    (await installed(folder)) ??
    withFolderLock(folder, onWait, async () => (await installed(folder)) ?? install(folder, recipe, log))
  );
}

function layout(root: string, pythonVersion: string): Venv {
  const isWindows = process.platform === "win32";
  return {
    python: isWindows ? join(root, "Scripts", "python.exe") : join(root, "bin", "python"),
    pythonVersion,
    sitePackages: join(root, isWindows ? "Lib" : `lib/python${pythonVersion}`, "site-packages"),
  };
}

async function installed(folder: string): Promise<Venv | undefined> {
  try {
    const ready: { name: string; version: string } = JSON.parse(await readFile(join(folder, "ready.json"), "utf8"));
    const venv = layout(join(folder, ready.name), ready.version);
    // The interpreter is a link, which an upgrade of the system's Python breaks or points at another version.
    const { stdout } = await runProgram(venv.python, ["-V"]);
    return stdout.startsWith(`Python ${ready.version}.`) && existsSync(venv.sitePackages) ? venv : undefined;
  } catch {
    return undefined;
  }
}

async function install(folder: string, recipe: VenvRecipe, log?: (message: string) => void): Promise<Venv> {
  const { program, version } = await findPython(recipe.newestPython);
  log?.(`Installing ${recipe.title} into ${folder}. This happens once, and may take a few minutes...`);
  await removeLeftovers(folder, "venv-");
  const root = await mkdtemp(join(folder, "venv-"));
  const venv = layout(root, version);

  let outcome = await runProgram(program, ["-I", "-m", "venv", root]);
  if (outcome.ok && recipe.requirements.length > 0) {
    // pip makes a wheel of Spark, and would compress its 450 MB of JARs only to unpack them again.
    const settings = join(root, "build.cfg");
    await writeFile(settings, "[bdist_wheel]\ncompression = stored\n");
    outcome = await runProgram(venv.python, [...PIP_INSTALL, ...recipe.requirements], {
      env: { DIST_EXTRA_CONFIG: settings },
    });
  }
  if (!outcome.ok) await rm(root, { recursive: true, force: true });
  checkInstall(outcome, recipe.title, "pypi");
  await writeFile(join(root, "ready.json"), JSON.stringify({ name: basename(root), version }));
  await rename(join(root, "ready.json"), join(folder, "ready.json"));
  return venv;
}
