/** The public API as text, from the built declarations. */

import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { packagePath } from "../client/package-root.js";

export const API_REPORT = packagePath("api-report.md");

const HEADING = `# The public API

\`npm run generate:api\` writes this file, so that a change to the API shows in review. What has no \`export\` here is part
of some signature, but cannot be imported.

`;

export function apiReport(): string {
  const folder = mkdtempSync(join(tmpdir(), "gbx-api-"));
  try {
    extractInto(folder);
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

function extractInto(folder: string): void {
  const entry = packagePath("dist", "client", "index.d.ts");
  const compilerOptions = { target: "ES2023", module: "NodeNext", types: ["node"], strict: true, skipLibCheck: true };
  const config = ExtractorConfig.prepare({
    configObject: {
      projectFolder: packagePath(),
      mainEntryPointFilePath: entry,
      compiler: { overrideTsconfig: { compilerOptions, files: [entry] } },
      apiReport: { enabled: true, includeForgottenExports: true, reportFolder: folder, reportTempFolder: folder },
      newlineKind: "lf",
    },
    configObjectFullPath: undefined,
    packageJsonFullPath: packagePath("package.json"),
  });
  Extractor.invoke(config, {
    localBuild: true,
    messageCallback: (message) => Object.assign(message, { handled: true }),
  });
}
