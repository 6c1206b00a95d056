import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { systemFamily } from "../client/local/install-advice.js";

function onPath(names: readonly string[]): string | undefined {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const files = process.platform === "win32" ? names.flatMap((name) => [`${name}.exe`, `${name}.bat`]) : names;
  return files.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

/**
 * The path of a program that goes by one of `names`. If it is missing, root on Debian or Ubuntu gets `packages` installed,
 * and anyone else is told to install it.
 */
export function requireProgram(
  names: readonly string[],
  packages: readonly string[],
  { mayInstall = true } = {},
): string {
  const isDebian = systemFamily() === "debian";
  if (mayInstall && !onPath(names) && isDebian && process.getuid?.() === 0) {
    console.error(`Installing ${packages.join(" and ")}...`);
    const install = `apt-get update -qq && apt-get install -y -qq --no-install-recommends ${packages.join(" ")}`;
    // Several test files may be installing at once.
    const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
    execFileSync("flock", ["/run/lock/gbx-apt", "sh", "-c", install], { env, stdio: ["ignore", "ignore", 2] });
  }
  const found = onPath(names);
  if (found) return found;
  const advice = isDebian ? `Install it with: sudo apt install ${packages.join(" ")}` : "Install it, on the PATH.";
  throw new Error(`This needs ${names[0]}. ${advice}`);
}
