import { Extractor, ExtractorConfig, type IConfigFile } from "@microsoft/api-extractor";
import { packagePath } from "../client/package-root.js";

const COMPILER_OPTIONS = { lib: ["ES2023"], module: "NodeNext", types: ["node"], strict: true, skipLibCheck: true };

/** Runs API Extractor on a declaration file, for the outputs that are asked for. */
export function extractApi(entry: string, outputs: Pick<IConfigFile, "apiReport" | "dtsRollup">): void {
  const config = ExtractorConfig.prepare({
    configObject: {
      projectFolder: packagePath(),
      mainEntryPointFilePath: entry,
      compiler: { overrideTsconfig: { compilerOptions: COMPILER_OPTIONS, files: [entry] } },
      newlineKind: "lf",
      ...outputs,
    },
    configObjectFullPath: undefined,
    packageJsonFullPath: packagePath("package.json"),
  });
  // Its remarks are on conventions that this package does not follow, such as release tags.
  Extractor.invoke(config, {
    localBuild: true,
    messageCallback: (message) => Object.assign(message, { handled: true }),
  });
}
