import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { filesOf } from "../client/local/file-tree.js";
import { packagePath } from "../client/package-root.js";

/** Builds, unless the content of `sources` is what it was when `stamp` was last written. Paths are within the package. */
export async function whenStale(
  stamp: string,
  sources: readonly string[],
  build: () => Promise<void> | void,
): Promise<void> {
  const hash = createHash("sha256");
  const files = sources.flatMap((source) => filesOf(packagePath(), source));
  for (const file of files.filter((name) => !name.includes("__pycache__")))
    hash.update(file).update(readFileSync(packagePath(file)));
  const digest = hash.digest("hex");
  const stampFile = packagePath(stamp);
  if (existsSync(stampFile) && readFileSync(stampFile, "utf8") === digest) return;

  rmSync(stampFile, { force: true });
  await build();
  mkdirSync(dirname(stampFile), { recursive: true });
  writeFileSync(stampFile, digest);
}
