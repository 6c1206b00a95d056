import { basename } from "node:path";
import { GbxError } from "../errors.js";
import type { UdfCode } from "./definition.js";

/** A module with all that it imports, as one script. */
export async function moduleSource(path: string, exportName: string): Promise<UdfCode> {
  const { build } = await import("esbuild");
  const { outputFiles } = await build({
    // Going through an entry of our own makes a missing export an error here, and drops the other exports.
    stdin: {
      contents: `export { ${JSON.stringify(exportName)} } from ${JSON.stringify(path)};`,
      resolveDir: process.cwd(),
    },
    bundle: true,
    platform: "node",
    format: "cjs",
    target: "node20",
    write: false,
    logLevel: "silent",
  }).catch((error: { errors?: { text: string }[]; message: string }) => {
    throw new GbxError(`${path} cannot be bundled for the executors: ${error.errors?.[0]?.text ?? error.message}`);
  });
  return { kind: "module", text: outputFiles[0].text, exportName, file: basename(path) };
}
