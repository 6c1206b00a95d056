/**
 * Hadoop's connectors to object stores, for the embedded server. Each is unpacked into a folder that has been on the
 * server's class path since it started, so none needs a restart.
 */

import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import { STORE_KINDS, STORES, type StoreKind } from "../catalogue/stores.js";
import { cacheDir } from "./cache.js";
import { librariesOf } from "./connector-libraries.js";
import { installSpark, jarOf, type SparkInstall } from "./install.js";
import { checkInstall } from "./install-failure.js";
import { madeOnce } from "./made-once.js";
import { fetchJars } from "./maven.js";
import { runProgram } from "./run-program.js";

/** Lists of services are joined. Hadoop's own are left out, or every server would load the connector as it starts. */
const UNPACK = `
import pathlib, sys, zipfile
jars, home = map(pathlib.Path, sys.argv[1:])
for jar in sorted(jars.iterdir()):
    with zipfile.ZipFile(jar) as archive:
        for name in archive.namelist():
            folder, _, last = name.rpartition("/")
            if folder == "META-INF/services" and last and not last.startswith("org.apache.hadoop."):
                (home / folder).mkdir(parents=True, exist_ok=True)
                with open(home / name, "ab") as services:
                    services.write(archive.read(name) + b"\\n")
            elif not name.startswith("META-INF/"):
                archive.extract(name, home)
`;

const folderOf = (kind: StoreKind, hadoop: string): string => join(cacheDir(), "connectors", `hadoop-${hadoop}`, kind);

/** For the end of a server's class path. They are made here, since Java passes over one that does not exist yet. */
export async function connectorFolders(spark: SparkInstall): Promise<string[]> {
  const { version } = await jarOf(spark, "hadoop-client-api");
  const folders = STORE_KINDS.map((kind) => folderOf(kind, version));
  for (const folder of folders) await mkdir(folder, { recursive: true, mode: 0o700 });
  return folders;
}

/** Installs a store's connector from Maven Central, unless it is there. */
export async function installConnector(kind: StoreKind, log?: (message: string) => void): Promise<void> {
  const spark = await installSpark({ log });
  const { version } = await jarOf(spark, "hadoop-client-api");
  const home = folderOf(kind, version);
  const { connector } = STORES[kind];
  const onWait = () => log?.("Waiting for another command to install a connector...");
  await madeOnce(home, onWait, async (work) => {
    log?.(`Installing ${connector} into ${home}. This happens once...`);
    const unpacked = join(work, kind);
    checkInstall(await fetchJars(spark, librariesOf(kind, version), work), connector, "maven");
    checkInstall(
      await runProgram(spark.python, ["-I", "-c", UNPACK, join(work, "jars"), unpacked]),
      connector,
      "maven",
    );
    return unpacked;
  });
}
