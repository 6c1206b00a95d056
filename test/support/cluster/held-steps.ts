import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { type Files, putFiles } from "../folders.js";
import { scratchFolder } from "../spark.js";

export interface HeldFolder {
  readonly folder: string;
  /** Waits until a process has stopped at the step, and gives its id. */
  reached(): Promise<number>;
  release(): void;
}

/** A folder with files in it, in which `held-steps.c` stops the first of the cluster's processes to take a step. */
export function heldFolder(step: string, files: Files): HeldFolder {
  const home = scratchFolder();
  const folder = join(home, "held");
  putFiles(folder, files);
  writeFileSync(join(home, "hold"), step);
  const claims = () => readdirSync(home).filter((name) => name.startsWith("held-"));
  const release = () => {
    for (const name of ["hold", ...claims()]) rmSync(join(home, name), { force: true });
  };
  onTestFinished(release);
  return {
    folder,
    release,
    async reached() {
      await expect.poll(claims, { timeout: 150_000, message: `No process took the step ${step}.` }).toHaveLength(1);
      return Number(claims()[0].slice("held-".length));
    },
  };
}
