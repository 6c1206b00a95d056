import { readFileSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";

export interface Machine {
  readonly cores: number;
  readonly memoryBytes: number;
}

/** The cores and memory that this process may use, within a container's limits. */
export function measureMachine(): Machine {
  return {
    cores: Math.min(availableParallelism(), cpuQuota()),
    memoryBytes: Math.min(totalmem(), process.constrainedMemory() || Infinity),
  };
}

/** Node 20 counts a container's cores without regard to its quota. */
function cpuQuota(): number {
  const limit = cgroup("cpu.max") || `${cgroup("cpu/cpu.cfs_quota_us")} ${cgroup("cpu/cpu.cfs_period_us")}`;
  const [quota, period] = limit.split(" ").map(Number);
  return quota > 0 && period > 0 ? Math.ceil(quota / period) : Infinity;
}

function cgroup(file: string): string {
  try {
    return readFileSync(`/sys/fs/cgroup/${file}`, "utf8").trim();
  } catch {
    return "";
  }
}

/**
 * A third of the memory, since the Python workers, their sidecars and Arrow's buffers all live outside the heap.
 * Above 31 GB the JVM doubles the size of every pointer.
 */
export function heapMegabytes({ memoryBytes }: Machine): number {
  return Math.min(Math.max(Math.floor(memoryBytes / 3 / 2 ** 20), 768), 31 * 1024);
}
