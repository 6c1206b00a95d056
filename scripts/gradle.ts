import { spawnSync } from "node:child_process";
import { viaShell } from "../client/local/run-program.js";
import { packagePath } from "../client/package-root.js";
import { requireProgram } from "./system-package.js";

/** Runs a task of `build.gradle`, with its output on standard error. Says whether it succeeded. */
export function runGradle(task: string, { mayInstall = true } = {}): boolean {
  requireProgram(["gradle"], ["gradle", "default-jdk-headless"], { mayInstall });
  const [program, ...args] = viaShell(["gradle", "--no-daemon", "--quiet", task]);
  return spawnSync(program, args, { cwd: packagePath(), stdio: ["ignore", 2, 2] }).status === 0;
}
