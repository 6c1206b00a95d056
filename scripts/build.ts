/** Builds `dist/`: the client, the viewer's page and the zip that Spark's workers import. Does nothing when it is fresh. */

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../client/package-root.js";

const SOURCE_FOLDERS = ["client", "udf-runtime", "scripts"];
const SOURCE_FILES = ["package-lock.json", "tsconfig.json", "tsconfig.build.json"];
const stampFile = packagePath("dist", ".source-hash");

function sourceHash(): string {
  const inFolders = SOURCE_FOLDERS.flatMap((folder) =>
    readdirSync(packagePath(folder), { recursive: true, encoding: "utf8" }).map((name) => join(folder, name)),
  );
  const hash = createHash("sha256");
  for (const name of [...SOURCE_FILES, ...inFolders.filter((file) => /\.(m?[jt]s|py|html|css)$/.test(file)).sort()]) {
    hash.update(name).update(readFileSync(packagePath(name)));
  }
  return hash.digest("hex");
}

const stamp = sourceHash();
if (!existsSync(stampFile) || readFileSync(stampFile, "utf8") !== stamp) {
  console.error("Building gbx-connect...");
  rmSync(packagePath("dist"), { recursive: true, force: true });
  const tsc = packagePath("node_modules", "typescript", "bin", "tsc");
  execFileSync(process.execPath, [tsc, "-p", packagePath("tsconfig.build.json")], { stdio: ["ignore", 2, 2] });
  chmodSync(packagePath("dist", "client", "cli", "main.js"), 0o755);
  await (await import("./build-runtime.js")).buildRuntime();
  await (await import("./build-viewer.js")).buildViewerPage();
  writeFileSync(stampFile, stamp);
}
