/** Writes the reference pages, and the signatures of `gbx` that editors show, from the catalogue. */

import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { packagePath } from "../../client/package-root.js";
import { generatedFiles } from "./files.js";

for (const [path, text] of Object.entries(generatedFiles())) {
  mkdirSync(dirname(packagePath(path)), { recursive: true });
  writeFileSync(packagePath(path), text);
}
