import { copyFile, mkdir, mkdtemp, symlink, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { packagePath } from "../package-root.js";
import { removeLeftovers } from "./folder-lock.js";
import type { SparkInstall } from "./install.js";
import { MAIN_CLASS, MAIN_CLASS_SOURCE } from "./main-class.js";
import { viaShell } from "./run-program.js";
import { LOG_CONFIG, propertiesText, sparkConfig, type Tuning } from "./spark-config.js";

/**
 * Makes the folder that is one server's `SPARK_HOME` and working directory, so that Spark writes neither into the
 * install nor into the caller's folder.
 *
 * It has no `python`. Spark would put the zips in there first on its workers' path, and they would compile pyspark
 * afresh at each start, where the virtual environment keeps it compiled.
 */
export async function makeRunFolder(stateDir: string, spark: SparkInstall, tuning: Tuning): Promise<string> {
  await removeLeftovers(stateDir, "run-");
  const runDir = await mkdtemp(join(stateDir, "run-"));
  for (const name of ["bin", "jars"]) await symlink(join(spark.home, name), join(runDir, name), "junction");
  for (const name of ["conf", "tmp", "ended", "modules"]) await mkdir(join(runDir, name));
  await writeFile(join(runDir, "conf", "spark-defaults.conf"), propertiesText(sparkConfig(runDir, tuning)));
  await writeFile(join(runDir, "conf", "log4j2.properties"), propertiesText(LOG_CONFIG));
  await writeFile(join(runDir, `${MAIN_CLASS}.java`), MAIN_CLASS_SOURCE);
  await copyFile(packagePath("client", "local", "gbx_daemon.py"), join(runDir, "modules", "gbx_daemon.py"));
  return runDir;
}

/** The command that starts Spark, to be run in that folder. */
export function sparkCommand(platform = process.platform): string[] {
  const submit = platform === "win32" ? viaShell(["bin\\spark-submit.cmd"], platform) : ["bash", "bin/spark-submit"];
  return [
    ...submit,
    "--class",
    "org.codehaus.janino.SimpleCompiler",
    "spark-internal",
    `${MAIN_CLASS}.java`,
    MAIN_CLASS,
  ];
}
