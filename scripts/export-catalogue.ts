/** `export-catalogue.ts FILE`: writes the catalogue for the JAR's build. */

import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { catalogueJson } from "../client/tiers/heavyweight/catalogue-json.js";

const file = process.argv[2];
mkdirSync(dirname(file), { recursive: true });
writeFileSync(file, catalogueJson());
