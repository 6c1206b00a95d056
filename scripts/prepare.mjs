/**
 * npm's `prepare` hook, which builds a copy that is installed from git. npm also runs it after each install in a checkout,
 * where it does nothing: `setup.mjs` builds there, and may be what started that install.
 */

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

/** @param {string[]} args */
const succeeds = (...args) =>
  spawnSync(process.execPath, ["--import", "tsx", ...args], { stdio: ["ignore", 2, 2] }).status === 0;

// npm names where a package came from only when it is fetching or linking it.
if (process.env.npm_package_resolved && !existsSync("dist/client")) {
  if (!existsSync("node_modules/tsx")) {
    console.error(`This checkout of gbx-connect is not built. Run "npm run setup" in ${process.cwd()} first.`);
    process.exit(1);
  }
  if (!succeeds("scripts/build.ts")) process.exit(1);
  if (!succeeds("scripts/build-jar.ts", "--no-install")) console.error("This copy has only the lightweight tier.");
}
