import { packagePath } from "../client/package-root.js";
import { whenStale } from "./staleness.js";

export const TYPES = packagePath("dist", "types", "index.d.ts");

/**
 * Joins what is public in the compiler's declarations into one file. Apart, they would bring in the client's workings,
 * and a user's own declarations could not name a type that only one of those files exports. It is slow, and most changes
 * leave the declarations as they were.
 */
export const buildTypes = (): Promise<void> =>
  whenStale("dist/types/.source-hash", ["build/declarations", "scripts", "package-lock.json"], async () => {
    const { extractApi } = await import("./api-extractor.js");
    extractApi(packagePath("build", "declarations", "client", "index.d.ts"), {
      dtsRollup: { enabled: true, untrimmedFilePath: TYPES },
    });
  });
