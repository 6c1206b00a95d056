/** Makes a checkout ready to run. It comes before `npm ci`, so it can use nothing but Node. */

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = new URL("..", import.meta.url);

/** @typedef {Record<string, { version?: string, optional?: boolean }>} Packages */

/**
 * @param {string} lockFile
 * @returns {Packages}
 */
function packagesIn(lockFile) {
  const url = new URL(lockFile, root);
  return existsSync(url) ? JSON.parse(readFileSync(url, "utf8")).packages : {};
}

/** By npm's own record of what it installed. Optional packages are mostly other platforms' binaries. */
function dependenciesAreInstalled() {
  const installed = packagesIn("node_modules/.package-lock.json");
  return Object.entries(packagesIn("package-lock.json")).every(([path, wanted]) => {
    if (path === "") return true;
    return path in installed ? installed[path].version === wanted.version : wanted.optional;
  });
}

/**
 * Its output goes to standard error, which leaves standard output to the command that follows.
 * @param {string} program
 * @param {string[]} args
 */
function run(program, args) {
  const { status, error } = spawnSync(program, args, { cwd: fileURLToPath(root), stdio: ["ignore", 2, 2] });
  if (error) console.error(`Cannot run ${program}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

const [major, minor] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`This is Node ${process.versions.node}, but gbx-connect needs 20.19 or later: https://nodejs.org`);
  process.exit(1);
}

if (!dependenciesAreInstalled()) {
  console.error("Installing npm packages...");
  const ci = ["ci", "--include=dev", "--no-audit", "--no-fund"];
  if (process.platform === "win32") run("cmd", ["/c", "npm", ...ci]);
  else run("npm", ci);
}
run(process.execPath, ["--import", "tsx", "scripts/build.ts"]);
