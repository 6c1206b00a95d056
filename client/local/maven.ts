import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { findJava } from "./find-java.js";
import { jarOf, type SparkInstall } from "./install.js";
import { type Outcome, runProgram } from "./run-program.js";

/** `group:name:version`, and perhaps `:classifier`. */
export type Coordinates = string;

/** Fetches into `jars` in the folder `work`, with Spark's own Ivy, which checks each file against its checksum. */
export async function fetchJars(
  spark: SparkInstall,
  libraries: readonly Coordinates[],
  work: string,
): Promise<Outcome> {
  const mirror = process.env.DEFAULT_ARTIFACT_REPOSITORY;
  const root = mirror ? `root="${mirror.replace(/[&<"]/g, (sign) => `&#${sign.charCodeAt(0)};`)}"` : "";
  const resolver = `<ibiblio name="central" m2compatible="true" usepoms="false" checksums="sha1" ${root}/>`;
  const dependencies = libraries.map((library) => {
    const [group, name, version, classifier] = library.split(":");
    const artifact = classifier ? `<artifact name="${name}" type="jar" m:classifier="${classifier}"/>` : "";
    return `<dependency org="${group}" name="${name}" rev="${version}" transitive="false">${artifact}</dependency>`;
  });
  const [settings, module] = [join(work, "settings.xml"), join(work, "ivy.xml")];
  await writeFile(
    settings,
    `<ivysettings><settings defaultResolver="central"/><resolvers>${resolver}</resolvers></ivysettings>`,
  );
  await writeFile(
    module,
    `<ivy-module version="2.0" xmlns:m="http://ant.apache.org/ivy/maven"><info organisation="gbx" module="connector"/>
       <dependencies>${dependencies.join("")}</dependencies>
     </ivy-module>`,
  );
  return runProgram(join(await findJava(spark.sparkVersion), "bin", "java"), [
    ...["-XX:TieredStopAtLevel=1", "-jar", (await jarOf(spark, "ivy")).path, "-warn", "-settings", settings],
    ...["-ivy", module, "-cache", join(work, "cache"), "-retrieve", join(work, "jars", "[artifact].[ext]")],
  ]);
}
