import { chmodSync, readFileSync } from "node:fs";
import { build } from "esbuild";
import { packagePath } from "../client/package-root.js";

/** Bundles the command line, with Arrow, over its compiled entry point. Loading their modules one by one is slow. */
export async function buildCli(): Promise<void> {
  const outdir = packagePath("dist", "client", "cli");
  const { dependencies } = JSON.parse(readFileSync(packagePath("package.json"), "utf8"));
  await build({
    entryPoints: [packagePath("client", "cli", "main.ts")],
    outdir,
    chunkNames: "bundle/[name]-[hash]",
    bundle: true,
    splitting: true,
    platform: "node",
    format: "esm",
    target: "node20",
    external: Object.keys(dependencies).filter((name) => name !== "apache-arrow"),
  });
  chmodSync(`${outdir}/main.js`, 0o755);
}
