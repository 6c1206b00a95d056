import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { isolatedEnvironment } from "./environment.js";
import { gdalHome } from "./install-gdal.js";
import { LOOPBACK } from "./spark-config.js";

interface Launch {
  readonly runDir: string;
  readonly javaHome: string;
  readonly python: string;
  readonly token: string;
  /** Folders to follow Spark's own JARs. */
  readonly classPath: readonly string[];
}

/** The variables of the embedded server, which its workers inherit. */
export function serverEnvironment(
  { runDir, javaHome, python, token, classPath }: Launch,
  platform = process.platform,
): NodeJS.ProcessEnv {
  const { LC_ALL, LC_CTYPE, LANG } = process.env;
  // Under any other locale a JVM on Linux cannot open a file whose name is not ASCII.
  const needsLocale = platform === "linux" && !/^C\.utf-?8$/i.test(LC_ALL || LC_CTYPE || LANG || "");
  return {
    ...isolatedEnvironment(),
    ...(needsLocale && { LC_ALL: "C.UTF-8" }),
    // Python's workers are forked, and macOS may otherwise end one when it first calls a system framework.
    ...(platform === "darwin" && { OBJC_DISABLE_INITIALIZE_FORK_SAFETY: "YES" }),
    JAVA_HOME: javaHome,
    SPARK_HOME: runDir,
    SPARK_DIST_CLASSPATH: classPath.join(delimiter),
    SPARK_LOCAL_IP: LOOPBACK,
    SPARK_LOCAL_HOSTNAME: LOOPBACK,
    SPARK_CONNECT_AUTHENTICATE_TOKEN: token,
    PYSPARK_PYTHON: python,
    PYSPARK_DRIVER_PYTHON: python,
    PYTHONPATH: join(runDir, "modules"),
    GBX_NODE: process.execPath,
    GBX_GDAL: gdalHome(),
  };
}

/** Spark sets the mode of each upload through Hadoop, which on Windows needs a program that Spark does not ship. */
export function winutilsWarning(platform = process.platform): string | undefined {
  const { HADOOP_HOME } = process.env;
  if (platform !== "win32" || (HADOOP_HOME && existsSync(join(HADOOP_HOME, "bin", "winutils.exe")))) return undefined;
  return (
    "On Windows, Spark needs Hadoop's winutils.exe to run gbx functions, formats and UDFs, and to write files. " +
    "Set HADOOP_HOME to a folder that has it in bin, and restart the server. Or work in WSL."
  );
}
