import { type Browser, chromium } from "playwright-core";
import { requireProgram } from "../../scripts/system-package.js";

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

/** Headless, from `CHROMIUM` or `PATH`. Root on Debian gets it installed, which can take a few minutes. */
export function launchChromium(): Promise<Browser> {
  const executablePath = process.env.CHROMIUM || requireProgram(NAMES, ["chromium", "fonts-dejavu-core"]);
  return chromium.launch({ executablePath, args: FLAGS });
}
