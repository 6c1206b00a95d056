import { build, type Plugin } from "esbuild";
import { packagePath } from "../client/package-root.js";

/** MapLibre finds its worker beside its own file, so the viewer serves it as it is, unbundled. */
const servedMapLibre: Plugin = {
  name: "served-maplibre",
  setup(bundler) {
    bundler.onResolve({ filter: /^maplibre-gl$/ }, () => ({ path: "./maplibre-gl.mjs", external: true }));
  },
};

/** Bundles the page of `gbx view` into `dist/viewer`. */
export async function buildViewerPage(): Promise<void> {
  const page = packagePath("client", "display", "viewer", "page");
  await build({
    absWorkingDir: page,
    entryPoints: ["main.ts", "style.css", "index.html"],
    outdir: packagePath("dist", "viewer"),
    bundle: true,
    format: "esm",
    target: "es2022",
    loader: { ".html": "copy" },
    plugins: [servedMapLibre],
    logLevel: "warning",
  });
}
