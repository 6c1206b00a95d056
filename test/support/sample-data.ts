import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, it } from "vitest";

const FOLDER = fileURLToPath(new URL("../../../shared/data", import.meta.url));

export const hasSampleData = existsSync(FOLDER);

/** A real data set, such as `vector/LAs_UK.zip`. These are kept beside the repository, not in it. */
export function samplePath(relative: string): string {
  return join(FOLDER, relative);
}

/** Like `describe`, but skipped, with the reason in its name, where the sample data is absent. */
export function describeWithSampleData(name: string, suite: () => void): void {
  if (hasSampleData) describe(name, suite);
  else it.skip(`${name} (skipped: there is no sample data in ${FOLDER})`, () => {});
}
