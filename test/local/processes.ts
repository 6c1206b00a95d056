import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { onTestFinished } from "vitest";
import { stateFile } from "../../client/local/control.js";
import type { ServerState } from "../../client/local/messages.js";
import { stateDir } from "../../client/local/settings.js";
import { packagePath } from "../../client/package-root.js";

export const PATIENTLY = { timeout: 60_000, interval: 50 };

export const readState = (): ServerState => JSON.parse(readFileSync(stateFile(stateDir()), "utf8"));

/** Another program, whose code has the server's module as `local`. */
export function runClient(code: string): ChildProcessWithoutNullStreams {
  const module = JSON.stringify(pathToFileURL(packagePath("client", "local", "server.ts")));
  const source = `import * as local from ${module};\n${code}`;
  const child = spawn(process.execPath, ["--import", "tsx", "--input-type=module", "-e", source]);
  onTestFinished(() => void child.kill("SIGKILL"));
  return child;
}

/** An orphan that has exited stays a zombie in a container with no init, and counts as gone. */
export function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return process.platform !== "linux" || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}
