import { execFile } from "node:child_process";
import { isolatedEnvironment } from "./environment.js";

export interface Outcome {
  readonly ok: boolean;
  readonly stdout: string;
  readonly stderr: string;
}

interface Surroundings {
  /** Further variables. */
  readonly env?: NodeJS.ProcessEnv;
  readonly cwd?: string;
}

/** Runs a program to its end in the isolated environment. One that cannot be started has failed like any other. */
export function runProgram(
  program: string,
  args: readonly string[],
  { env, cwd }: Surroundings = {},
): Promise<Outcome> {
  const options = { env: { ...isolatedEnvironment(), ...env }, cwd, maxBuffer: 2 ** 26, windowsHide: true };
  return new Promise((resolve) => {
    execFile(program, args, options, (error, stdout, stderr) => {
      resolve({ ok: !error, stdout, stderr: stderr || (error?.message ?? "") });
    });
  });
}

/** A command whose program is a batch file on Windows, which only `cmd` runs. Its words must mean nothing to `cmd`. */
export const viaShell = (command: readonly string[], platform = process.platform): readonly string[] =>
  platform === "win32" ? ["cmd", "/d", "/c", ...command] : command;

/** The end of a program's output, indented to stand inside a message. */
export function lastLines(output: string, count: number): string {
  const lines = output.split(/\r?\n/).filter((line) => line.trim());
  return lines
    .slice(-count)
    .map((line) => `  ${line.trim().slice(0, 400)}`)
    .join("\n");
}
