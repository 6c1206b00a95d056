import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { GbxError } from "../../errors.js";
import { packagePath } from "../../package-root.js";

/** The file behind each of the page's URL paths. Nothing else on the disk can be asked for. */
export function pageFiles(): Map<string, string> {
  const built = packagePath("dist", "viewer");
  if (!existsSync(join(built, "index.html"))) {
    throw new GbxError(`The viewer's page is missing from ${built}. Build it with \`npm run build\`.`);
  }
  const { resolve } = createRequire(import.meta.url);
  const dist = (dependency: string, file: string) => join(resolve(`${dependency}/package.json`), "..", "dist", file);
  return new Map([
    ["/", join(built, "index.html")],
    ["/main.js", join(built, "main.js")],
    ["/style.css", join(built, "style.css")],
    ["/maplibre-gl.mjs", dist("maplibre-gl", "maplibre-gl.mjs")],
    ["/maplibre-gl-worker.mjs", dist("maplibre-gl", "maplibre-gl-worker.mjs")],
    ["/maplibre-gl.css", dist("maplibre-gl", "maplibre-gl.css")],
    ["/pmtiles.js", dist("pmtiles", "pmtiles.js")],
  ]);
}
