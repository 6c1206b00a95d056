import { chmodSync } from "node:fs";
import { build } from "esbuild";
import { packagePath } from "../client/package-root.js";

/** Bundles the command line over its compiled entry point, since loading its 600 modules one by one takes a second. */
export async function buildCli(): Promise<void> {
  const outdir = packagePath("dist", "client", "cli");
  await build({
    entryPoints: [packagePath("client", "cli", "main.ts")],
    outdir,
    chunkNames: "bundle/[name]-[hash]",
    bundle: true,
    splitting: true,
    platform: "node",
    format: "esm",
    target: "node20",
    // These look for files beside their own.
    external: ["esbuild", "@grpc/grpc-js"],
    banner: { js: 'const require = (await import("node:module")).createRequire(import.meta.url);' },
  });
  chmodSync(`${outdir}/main.js`, 0o755);
}
