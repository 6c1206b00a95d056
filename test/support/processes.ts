import { execFileSync } from "node:child_process";

export interface Process {
  pid: number;
  parent: number;
  command: string;
}

/** The living processes under one, which for these tests is always a server that they started. */
export function descendantsOf(pid: number): Process[] {
  const all = execFileSync("ps", ["-A", "-ww", "-o", "pid=,ppid=,stat=,args="], { encoding: "utf8" })
    .split("\n")
    .flatMap((line) => {
      const [, own, parent, state, command] = /^\s*(\d+)\s+(\d+)\s+(\S+)\s+(.*)/.exec(line) ?? [];
      return own && !state.startsWith("Z") ? [{ pid: Number(own), parent: Number(parent), command }] : [];
    });
  const found = all.filter(({ parent }) => parent === pid);
  for (const { pid: next } of found) found.push(...all.filter(({ parent }) => parent === next));
  return found;
}

export function isRunning(pid: number): boolean {
  try {
    return !execFileSync("ps", ["-o", "stat=", "-p", String(pid)], { encoding: "utf8" })
      .trim()
      .startsWith("Z");
  } catch {
    return false;
  }
}
