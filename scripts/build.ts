/** Builds the client, its types, the viewer's page and the zip that Spark's workers import, unless they are fresh. */

import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { packagePath } from "../client/package-root.js";
import { whenStale } from "./staleness.js";

const SOURCES = ["client", "udf-runtime", "scripts", "package-lock.json", "tsconfig.json", "tsconfig.build.json"];

await whenStale("dist/.source-hash", SOURCES, async () => {
  console.error("Building gbx-connect...");
  for (const folder of ["dist/client", "dist/viewer", "build/declarations"])
    rmSync(packagePath(folder), { recursive: true, force: true });
  const tsc = packagePath("node_modules", "typescript", "bin", "tsc");
  execFileSync(process.execPath, [tsc, "-p", packagePath("tsconfig.build.json")], { stdio: ["ignore", 2, 2] });
  await (await import("./build-types.js")).buildTypes();
  await (await import("./build-cli.js")).buildCli();
  await (await import("./build-runtime.js")).buildRuntime();
  await (await import("./build-viewer.js")).buildViewerPage();
});
