/** What the build makes for the client to upload: the lightweight tier's zip, and the heavyweight tier's JAR. */

import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import { GbxError } from "../errors.js";
import { packagePath } from "../package-root.js";
import { installAdvice } from "./install-advice.js";

const BUILT = {
  runtime: { path: ["dist", "udf-runtime.zip"], script: "setup" },
  jar: { path: ["dist", "jvm", "gbx-connect.jar"], script: "build:jar" },
};

type Built = keyof typeof BUILT;

export const builtPath = (built: Built): string => packagePath(...BUILT[built].path);

export const builtName = (built: Built): string => basename(builtPath(built));

/** An upload's name holds its hash, because Spark refuses changed bytes under a name that a session already has. */
export const hashedName = (file: string, content: Uint8Array): string =>
  `${createHash("sha256").update(content).digest("hex").slice(0, 16)}-${basename(file)}`;

export async function readBuilt(built: Built): Promise<{ name: string; content: Uint8Array }> {
  const path = builtPath(built);
  if (!existsSync(path)) throw new GbxError(howToGet(built));
  const content = await readFile(path);
  return { name: hashedName(path, content), content };
}

/** An installed copy has no sources, so it cannot be built where it is. */
function howToGet(built: Built): string {
  const name = builtName(built);
  if (existsSync(packagePath("scripts")))
    return `This tier's ${name} is not built. Run "npm run ${BUILT[built].script}" in ${packagePath()}.`;
  if (built === "runtime") return `${packagePath()} lacks its ${name}. Install gbx-connect again.`;
  return [
    "This copy of gbx-connect has no JAR for the heavyweight tier. An install from git builds it only if Gradle works.",
    installAdvice("gradle"),
    'Then run "npm uninstall gbx-connect", and install it again with --foreground-scripts to watch the build.',
    "The lightweight tier needs no JAR, and gives the same results.",
  ].join("\n");
}
