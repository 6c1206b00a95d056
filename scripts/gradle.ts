import { spawnSync } from "node:child_process";
import { packagePath } from "../client/package-root.js";
import { requireProgram } from "./system-package.js";

/** Runs tasks of `build.gradle`, with their output on standard error. Says whether they succeeded. */
export function runGradle(...tasks: string[]): boolean {
  const gradle = requireProgram(["gradle"], ["gradle", "default-jdk-headless"]);
  const args = ["--no-daemon", "--quiet", ...tasks];
  return (
    spawnSync(gradle, args, { cwd: packagePath(), stdio: ["ignore", 2, 2], shell: process.platform === "win32" })
      .status === 0
  );
}
