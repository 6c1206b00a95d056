import { execFile } from "node:child_process";
import { copyFile, mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { packagePath } from "../../../client/package-root.js";

const install = (cwd: string) =>
  promisify(execFile)("npm", ["install", "--include=dev", "--ignore-scripts", "--prefer-offline", "--no-audit"], {
    cwd,
  });

/** Fills npm's cache with what a user's install and a build from git fetch, so that the tests can do both offline. */
export async function fillNpmCache(): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), "gbx-npm-"));
  const [user, clone] = [join(folder, "user"), join(folder, "clone")];
  try {
    for (const each of [user, clone]) await mkdir(each);
    const { dependencies, optionalDependencies } = JSON.parse(await readFile(packagePath("package.json"), "utf8"));
    await writeFile(join(user, "package.json"), JSON.stringify({ dependencies, optionalDependencies }));
    for (const name of ["package.json", "package-lock.json"]) await copyFile(packagePath(name), join(clone, name));
    for (const each of [user, clone]) await install(each);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
