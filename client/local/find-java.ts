import { join } from "node:path";
import { GbxError } from "../errors.js";
import { installAdvice } from "./install-advice.js";
import { runProgram } from "./run-program.js";

const OLDEST = 17;

/** Before 4.2, Spark's Hadoop needs the security manager that later Javas removed. */
const newestFor = (sparkVersion: string): number => (/^4\.[01]\./.test(sparkVersion) ? 21 : 25);

/** The home of a Java that runs this Spark: `JAVA_HOME` if it will do, else the one on `PATH`. */
export async function findJava(sparkVersion: string): Promise<string> {
  const { JAVA_HOME } = process.env;
  const newest = newestFor(sparkVersion);
  const unfit: string[] = [];
  for (const program of JAVA_HOME ? [join(JAVA_HOME, "bin", "java"), "java"] : ["java"]) {
    const { stderr } = await runProgram(program, ["-XshowSettings:properties", "-version"]);
    const home = /^\s*java\.home = (.+)$/m.exec(stderr)?.[1];
    const version = Number(/java\.specification\.version = (?:1\.)?(\d+)/.exec(stderr)?.[1]);
    if (!home) continue;
    if (version >= OLDEST && version <= newest) return home;
    unfit.push(`${home} is Java ${version}`);
  }
  const found = [...new Set(unfit)].join(" and ") || "none was found";
  throw new GbxError(
    `Spark ${sparkVersion} needs Java ${OLDEST} to ${newest}, but ${found}.\n` +
      `${installAdvice("java")}\nIf you have one, set JAVA_HOME to its folder.`,
  );
}
