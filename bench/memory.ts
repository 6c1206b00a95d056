import { readdirSync, readFileSync } from "node:fs";

const SAMPLE_MS = 250;

/** Empty where the process has gone, or the system has no `/proc`. */
function proc(path: string): string {
  try {
    return readFileSync(`/proc/${path}`, "utf8");
  } catch {
    return "";
  }
}

function descendants(pid: number): number[] {
  if (proc(`${pid}/status`) === "") return [];
  const parents = readdirSync("/proc")
    .filter((name) => /^\d+$/.test(name))
    .map((name) => [Number(name), Number(/^PPid:\s*(\d+)/m.exec(proc(`${name}/status`))?.[1])]);
  const found = [pid];
  for (const parent of found) found.push(...parents.filter(([, other]) => other === parent).map(([child]) => child));
  return found.slice(1);
}

/**
 * Watches the Python workers and sidecars that the server starts from now on or, with `all`, those of earlier sessions
 * too. The result gives the highest peak, in MB, since they started.
 */
export function watchWorkers(serverPid: number, { all = false } = {}): () => number {
  const earlier = new Set(all ? [] : descendants(serverPid));
  let peak = 0;
  return sampling(() => {
    const workers = descendants(serverPid).filter((pid) => !earlier.has(pid));
    peak = Math.max(peak, ...workers.map((pid) => megabytes(pid, "VmHWM")));
    return peak;
  });
}

/** Watches the server's own process. Its high-water mark is of its whole life, so the result is the highest sample. */
export function watchServer(serverPid: number): () => number {
  const processes = [serverPid, ...descendants(serverPid)];
  let peak = 0;
  return sampling(() => {
    peak = Math.max(peak, ...processes.map((pid) => megabytes(pid, "VmRSS")));
    return peak;
  });
}

const megabytes = (pid: number, figure: string): number =>
  Number(new RegExp(`^${figure}:\\s*(\\d+)`, "m").exec(proc(`${pid}/status`))?.[1] ?? 0) / 1024;

function sampling(sample: () => number): () => number {
  const timer = setInterval(sample, SAMPLE_MS);
  return () => {
    clearInterval(timer);
    return Math.round(sample());
  };
}
