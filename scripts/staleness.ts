import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { packagePath } from "../client/package-root.js";

function filesOf(source: string): string[] {
  if (statSync(packagePath(source)).isFile()) return [source];
  const names = readdirSync(packagePath(source)).filter((name) => name !== "__pycache__");
  return names.sort().flatMap((name) => filesOf(join(source, name)));
}

/** Builds, unless the content of `sources` is what it was when `stamp` was last written. Paths are within the package. */
export async function whenStale(
  stamp: string,
  sources: readonly string[],
  build: () => Promise<void> | void,
): Promise<void> {
  const hash = createHash("sha256");
  for (const file of sources.flatMap(filesOf)) hash.update(file).update(readFileSync(packagePath(file)));
  const digest = hash.digest("hex");
  const stampFile = packagePath(stamp);
  if (existsSync(stampFile) && readFileSync(stampFile, "utf8") === digest) return;

  rmSync(stampFile, { force: true });
  await build();
  mkdirSync(dirname(stampFile), { recursive: true });
  writeFileSync(stampFile, digest);
}
