/** Fetches built packages for any platform. pip and npm do it, so that their mirrors, proxies and logins apply. */

import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import { checkInstall } from "./install-failure.js";
import { runProgram, viaShell } from "./run-program.js";
import { ensureVenv, PIP_INSTALL } from "./venv.js";

const WHEEL_PROCESSORS: Readonly<Record<string, string>> = { "linux-x64": "x86_64", "linux-arm64": "aarch64" };

/** Those that Node and GDAL can be fetched for, from any other. */
export const SHIPPED_PLATFORMS: readonly string[] = Object.keys(WHEEL_PROCESSORS);

export const OLDEST_GLIBC = "2.28";

/** Only the wheels' native libraries are used, which are the same for every Python. */
const WHEEL_PYTHON = "3.12";

/** Unpacks wheels into a folder. Without a platform they are this machine's. */
export async function unpackWheels(
  title: string,
  requirements: readonly string[],
  folder: string,
  platform?: string,
): Promise<void> {
  const { python } = await ensureVenv({ title: "pip", requirements: [] });
  const tags = platform ? ["manylinux_2_28", "manylinux2014"].map((tag) => `${tag}_${WHEEL_PROCESSORS[platform]}`) : [];
  const outcome = await runProgram(python, [
    ...PIP_INSTALL,
    ...["--no-deps", "--only-binary", ":all:", "--python-version", WHEEL_PYTHON],
    ...tags.flatMap((tag) => ["--platform", tag]),
    ...["--target", folder, ...requirements],
  ]);
  checkInstall(outcome, title, "pypi");
}

/** Unpacks an npm package, whatever platform it is for, running none of its scripts. Gives its own folder. */
export async function unpackNpmPackage(title: string, name: string, version: string, folder: string): Promise<string> {
  await mkdir(folder, { recursive: true });
  // The folder's path stays off the command line, where a shell would read an `&` in it.
  const [program, ...args] = viaShell([
    ...["npm", "install", "--prefix", ".", "--force", "--ignore-scripts", "--no-bin-links", "--no-save"],
    ...["--no-audit", "--no-fund", "--loglevel", "error", `${name}@${version}`],
  ]);
  checkInstall(await runProgram(program, args, { cwd: folder }), title, "npm");
  return join(folder, "node_modules", name);
}
