/** The public API as text, from the built declarations. */

import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packagePath } from "../client/package-root.js";
import { extractApi } from "./api-extractor.js";
import { TYPES } from "./build-types.js";

export const API_REPORT = packagePath("api-report.md");

const HEADING = `# The public API

\`npm run generate:api\` writes this file, so that a change to the API shows in review. What has no \`export\` here is part
of some signature, but cannot be imported.

`;

export function apiReport(): string {
  const folder = mkdtempSync(join(tmpdir(), "gbx-api-"));
  try {
    extractApi(TYPES, {
      apiReport: { enabled: true, includeForgottenExports: true, reportFolder: folder, reportTempFolder: folder },
    });
    const report = readFileSync(join(folder, "gbx-connect.api.md"), "utf8");
    // Its comments say what is documented, and the catalogue's documentation shows as types. Neither is the API.
    return (
      HEADING +
      report
        .slice(report.indexOf("```ts"))
        .replace(/^ *\/\/.*\n/gm, "")
        .replace(/\bdoc: ".*";$/gm, "doc: string;")
        .replace(/\n{3,}/g, "\n\n")
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
