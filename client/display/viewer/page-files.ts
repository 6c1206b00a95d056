import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { GbxError } from "../../errors.js";
import { packagePath } from "../../package-root.js";

export function pageFolder(): string {
  const built = packagePath("dist", "viewer");
  if (!existsSync(join(built, "index.html"))) {
    throw new GbxError(`The viewer's page is missing from ${built}. Build it with \`npm run build\`.`);
  }
  return built;
}

/** The file behind each of the page's URL paths. Nothing else on the disk can be asked for. */
export function pageFiles(): Map<string, string> {
  const built = pageFolder();
  return new Map(readdirSync(built).map((name) => [name === "index.html" ? "/" : `/${name}`, join(built, name)]));
}
