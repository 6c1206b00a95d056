/** Builds the heavyweight tier's JAR, unless it is fresh. With `--no-install`, a missing Gradle is never installed. */

import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { builtPath } from "../client/local/built.js";
import { runGradle } from "./gradle.js";
import { whenStale } from "./staleness.js";

const SOURCES = [
  "jvm-bridge/src/main",
  "jvm-bridge/relocations.txt",
  "build.gradle",
  "client/catalogue",
  "client/tiers/heavyweight/catalogue-json.ts",
];

await whenStale("dist/jvm/.source-hash", SOURCES, () => {
  console.error("Building the JAR...");
  mkdirSync(dirname(builtPath("jar")), { recursive: true });
  if (!runGradle("relocatedJar", { mayInstall: !process.argv.includes("--no-install") }))
    throw new Error("The JAR did not build.");
}).catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
