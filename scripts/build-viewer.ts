import { copyFileSync } from "node:fs";
import { basename } from "node:path";
import { build, type Plugin } from "esbuild";
import { packagePath } from "../client/package-root.js";

/** MapLibre finds its worker beside its own file, so the viewer serves it as it is, unbundled. */
const servedMapLibre: Plugin = {
  name: "served-maplibre",
  setup(bundler) {
    bundler.onResolve({ filter: /^maplibre-gl$/ }, () => ({ path: "./maplibre-gl.mjs", external: true }));
  },
};

/** Copied beside the page, so that users need not install all of MapLibre. */
const LIBRARY_FILES = [
  "maplibre-gl/dist/maplibre-gl.mjs",
  "maplibre-gl/dist/maplibre-gl-worker.mjs",
  "maplibre-gl/dist/maplibre-gl.css",
  "maplibre-gl/LICENSE.txt",
];

/** Bundles the page of `gbx view`, and the script of the page that stands alone, into `dist/viewer`. */
export async function buildViewerPage(): Promise<void> {
  const page = packagePath("client", "display", "viewer", "page");
  const shared = { absWorkingDir: page, outdir: packagePath("dist", "viewer"), bundle: true, target: "es2022" };
  await build({
    ...shared,
    entryPoints: ["main.ts", "style.css", "index.html"],
    format: "esm",
    loader: { ".html": "copy" },
    plugins: [servedMapLibre],
  });
  // It is told where its worker is, so MapLibre needs no address of its own.
  await build({
    ...shared,
    entryPoints: ["standalone.ts"],
    minify: true,
    define: { "import.meta.url": '"about:blank"' },
  });
  for (const file of LIBRARY_FILES)
    copyFileSync(packagePath("node_modules", file), packagePath("dist", "viewer", basename(file)));
}
