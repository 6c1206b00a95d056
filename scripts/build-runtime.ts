import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { zipSync } from "fflate";
import { builtPath } from "../client/local/built.js";
import { packagePath } from "../client/package-root.js";

/** The sidecar and all that it imports, as one script. */
export async function bundleSidecar(entry = packagePath("udf-runtime", "host", "main.ts")): Promise<Uint8Array> {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    platform: "node",
    format: "cjs",
    target: "node20",
    minifyWhitespace: true,
    // It puts constants in the loops that use them.
    minifySyntax: true,
    write: false,
  });
  return outputFiles[0].contents;
}

/** Writes the zip that the client uploads: the Python adapter, with the sidecar inside it. */
export async function buildRuntime(): Promise<void> {
  const adapter = packagePath("udf-runtime", "bridge", "gbx_bridge");
  const modules = readdirSync(adapter).filter((name) => name.endsWith(".py"));
  const files = {
    ...Object.fromEntries(modules.map((name) => [name, readFileSync(`${adapter}/${name}`)])),
    "sidecar.js": await bundleSidecar(),
  };
  mkdirSync(packagePath("dist"), { recursive: true });
  // A fixed time keeps the zip's hash, and so its name on the server, the same from build to build.
  writeFileSync(builtPath("runtime"), zipSync({ gbx_bridge: files }, { mtime: "2000-01-02" }));
}
