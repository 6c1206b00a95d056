import { GbxError } from "../errors.js";
import { lastLines, type Outcome } from "./run-program.js";

const SOURCES = {
  pypi: "PyPI (PIP_INDEX_URL picks a mirror)",
  npm: "the npm registry, and that npm is on the PATH",
  maven: "Maven Central (DEFAULT_ARTIFACT_REPOSITORY picks a mirror)",
};

/** Throws if a step of an install failed. Ivy gives its reasons on standard output, and at more length. */
export function checkInstall({ ok, stdout, stderr }: Outcome, title: string, source: keyof typeof SOURCES): void {
  if (ok) return;
  const reason = source === "maven" ? lastLines(stdout || stderr, 6) : lastLines(stderr, 4);
  throw new GbxError(
    `Could not install ${title}:\n${reason}\n` +
      `Check the disk space and the connection to ${SOURCES[source]}, then run the command again.`,
  );
}
