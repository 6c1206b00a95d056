import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { sparkVersion } from "./settings.js";
import { ensureVenv } from "./venv.js";

export interface SparkInstall {
  readonly sparkVersion: string;
  /** Holds `jars`, `bin` and `python`. */
  readonly home: string;
  /** An interpreter that has pyspark, pyarrow, pandas and numpy. */
  readonly python: string;
  readonly pythonVersion: string;
}

interface InstallOptions {
  /** By default `GBX_SPARK_VERSION`, else the pinned release. */
  readonly version?: string;
  readonly log?: (message: string) => void;
}

/** Spark warns about pandas 3. */
export const SPARK_COMPANIONS = ["pyarrow==26.0.1", "pandas==2.3.3", "numpy==2.4.6"];

/** Spark from PyPI, installed into the cache on first need. */
export async function installSpark({ version = sparkVersion(), log }: InstallOptions = {}): Promise<SparkInstall> {
  const recipe = {
    title: `Spark ${version}`,
    requirements: [`pyspark==${version}`, ...SPARK_COMPANIONS],
    newestPython: version.startsWith("4.0.") ? 13 : undefined,
  };
  const { python, pythonVersion, sitePackages } = await ensureVenv(recipe, log);
  return { sparkVersion: version, home: join(sitePackages, "pyspark"), python, pythonVersion };
}

/** One of the libraries that Spark ships. */
export async function jarOf({ home }: SparkInstall, name: string): Promise<{ path: string; version: string }> {
  const file = (await readdir(join(home, "jars"))).find((jar) => jar.startsWith(`${name}-`)) ?? "";
  return { path: join(home, "jars", file), version: file.slice(name.length + 1, -".jar".length) };
}
