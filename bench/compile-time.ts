/** The compiler's check time for a frame of 100 columns through 30 steps. Build first, as it reads `dist`. */

import { execFileSync } from "node:child_process";
import { packagePath } from "../client/package-root.js";

const RUNS = 3;

// With no tsconfig.json, "gbx-connect" means the built declarations, as it does in a user's project.
const ARGUMENTS = [
  packagePath("node_modules", "typescript", "bin", "tsc"),
  ...["--ignoreConfig", "--noEmit", "--strict", "--skipLibCheck", "--extendedDiagnostics"],
  ...["--module", "nodenext", "--target", "esnext", "--types", "node"],
  packagePath("test", "types", "wide-frame.cases.ts"),
];

for (let run = 1; run <= RUNS; run++) {
  const report = execFileSync(process.execPath, ARGUMENTS, { cwd: packagePath(), encoding: "utf8" });
  const figures = report.split("\n").filter((line) => /^(Check time|Instantiations):/.test(line));
  console.log(`Run ${run}. ${figures.map((line) => line.replace(/\s+/g, " ")).join(", ")}`);
}
