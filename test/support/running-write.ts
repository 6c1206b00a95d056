/** How a write of Parquet is getting on, as its folder shows. */

import { existsSync, readdirSync } from "node:fs";
import { expect } from "vitest";

const EVENTUALLY = { timeout: 120_000 };

/** A task's file, whether it is still among the job's scratch files or committed. */
const hasPart = (path: string): boolean =>
  existsSync(path) &&
  readdirSync(path, { recursive: true, encoding: "utf8" }).some((name) => name.endsWith(".parquet"));

export const hasStarted = (path: string) => expect.poll(() => hasPart(path), EVENTUALLY).toBe(true);

/** Spark removes the files of a job that it cancels. */
export const wasCancelled = (path: string) => expect.poll(() => hasPart(path), EVENTUALLY).toBe(false);
