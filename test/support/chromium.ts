import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

const FLAGS = [
  // WebGL without a graphics card.
  "--use-angle=swiftshader",
  "--enable-unsafe-swiftshader",
  // Chromium's own calls home.
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-quic",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

function onPath(names: string[]): string | undefined {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

function findChromium(): string {
  const found = process.env.CHROMIUM || onPath(NAMES);
  if (found) return found;
  if (process.getuid?.() === 0 && onPath(["apt-get"])) {
    // Another test file may be installing it too.
    const install = "apt-get update -qq && apt-get install -y -qq --no-install-recommends chromium fonts-dejavu-core";
    const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
    execFileSync("flock", ["/run/lock/gbx-chromium", "sh", "-c", install], { env, stdio: "pipe" });
  }
  const installed = onPath(NAMES);
  if (installed) return installed;
  throw new Error("These tests need Chromium. Run `sudo apt install chromium`, or set CHROMIUM to a Chrome binary.");
}

/** Headless, from `CHROMIUM` or `PATH`. Root on Debian gets it installed, which can take a few minutes. */
export function launchChromium(): Promise<Browser> {
  return chromium.launch({ executablePath: findChromium(), args: FLAGS });
}
