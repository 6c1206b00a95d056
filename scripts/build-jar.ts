/** Builds the heavyweight tier's JAR, unless it is fresh. */

import { mkdirSync } from "node:fs";
import { packagePath } from "../client/package-root.js";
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
  mkdirSync(packagePath("dist", "jvm"), { recursive: true });
  if (!runGradle("relocatedJar")) throw new Error("The JAR did not build.");
}).catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
