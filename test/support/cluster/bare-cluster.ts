/**
 * Stands in for a real cluster: stock Spark with two executors in JVMs of their own, reached as a remote server. It has
 * no Node and no GDAL. It does share this machine's disk, as a mounted folder would.
 */

import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { randomBytes, randomUUID } from "node:crypto";
import {
  appendFileSync,
  createWriteStream,
  existsSync,
  mkdirSync,
  readdirSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import type { Socket } from "node:net";
import { delimiter, join } from "node:path";
import { it } from "vitest";
import { connect, type Session, type TierName } from "../../../client/index.js";
import { isolatedEnvironment } from "../../../client/local/environment.js";
import { findJava } from "../../../client/local/find-java.js";
import { installSpark } from "../../../client/local/install.js";
import { measureMachine } from "../../../client/local/machine.js";
import { makeRunFolder, sparkCommand } from "../../../client/local/run-folder.js";
import { serverJavaOptions } from "../../../client/local/settings.js";
import { requireProgram } from "../../../scripts/system-package.js";
import { CuttingProxy } from "../network/cutting-proxy.js";
import { scratchFolder, TIERS } from "../spark.js";

export interface Cluster {
  /** Of the driver, under which all else runs. */
  readonly pid: number;
  /** Before the server, for all its clients. */
  readonly proxy: CuttingProxy;
  /** Where the workers unpack what they are sent. */
  readonly workerDir: string;
  readonly logFile: string;
  /** Shared by all the tests. */
  session(tier: TierName): Promise<Session>;
  /** The address at which another client joins that session, and so finds its workers warm. */
  remoteOfSession(tier: TierName): string;
}

const STOCK_SETTINGS = "spark.python.daemon.module=pyspark.daemon\nspark.scheduler.minRegisteredResourcesRatio=1\n";

let running: Promise<Cluster> | undefined;

/** It starts on first use, and again if a test has killed it. It ends with this process. */
export function bareCluster(): Promise<Cluster> {
  running ??= start();
  return running;
}

export function onEachClusterTier(name: string, test: (spark: Session, tier: TierName) => Promise<void>): void {
  for (const tier of TIERS) it(`${name} (${tier})`, async () => test(await (await bareCluster()).session(tier), tier));
}

async function start(): Promise<Cluster> {
  const home = scratchFolder();
  const spark = await installSpark();
  const master = "local-cluster[2,1,1024]";
  const runDir = await makeRunFolder(home, spark, {
    machine: measureMachine(),
    master,
    memory: "1g",
    javaOptions: serverJavaOptions(),
  });
  appendFileSync(join(runDir, "conf", "spark-defaults.conf"), STOCK_SETTINGS);
  const token = randomBytes(16).toString("hex");
  const workerDir = join(home, "worker");
  const inherited = Object.entries(isolatedEnvironment()).filter(([name]) => !name.startsWith("GBX_"));
  const env = {
    ...Object.fromEntries(inherited),
    ...decoyGdal(join(home, "system")),
    LD_PRELOAD: ["held-steps", "faulty-disks"].map((name) => compiled(name, home)).join(":"),
    PATH: pathWithoutNode(join(home, "bin")),
    LC_ALL: "C.UTF-8",
    JAVA_HOME: await findJava(spark.sparkVersion),
    SPARK_HOME: runDir,
    SPARK_LOCAL_IP: "127.0.0.1",
    SPARK_LOCAL_HOSTNAME: "127.0.0.1",
    SPARK_CONNECT_AUTHENTICATE_TOKEN: token,
    PYSPARK_PYTHON: spark.python,
    GBX_WORKER_DIR: workerDir,
  };
  const [program, ...args] = sparkCommand();
  const driver = spawn(program, args, { cwd: runDir, env, stdio: ["pipe", "ignore", "pipe"] });
  driver.once("exit", () => {
    running = undefined;
  });
  const logFile = join(home, "server.log");
  const port = await portOf(driver, logFile);
  for (const handle of [driver, driver.stdin as Socket, driver.stderr as Socket]) handle.unref();

  const proxy = await CuttingProxy.before(port);
  const ids = { lightweight: randomUUID(), heavyweight: randomUUID() };
  const remoteOfSession = (tier: TierName) => `sc://127.0.0.1:${proxy.port}/;token=${token};session_id=${ids[tier]}`;
  const sessions: Partial<Record<TierName, Promise<Session>>> = {};
  const session = (tier: TierName) =>
    (sessions[tier] ??= connect({ tier, remote: remoteOfSession(tier), quiet: true, retryForMs: 10_000 }));
  return { pid: driver.pid as number, proxy, workerDir, logFile, session, remoteOfSession };
}

function portOf(driver: ChildProcess, logFile: string): Promise<number> {
  driver.stderr?.pipe(createWriteStream(logFile).on("error", () => {}));
  return new Promise((resolve, reject) => {
    let log = "";
    driver.once("close", () => reject(new Error(`The cluster did not start:\n${log}`)));
    driver.stderr?.on("data", function listen(text) {
      log += text;
      const port = /Spark Connect server started at: \S+:(\d+)\s/.exec(log)?.[1];
      if (!port) return;
      driver.stderr?.off("data", listen);
      resolve(Number(port));
    });
  });
}

/** A library of this folder's, through which tests bring about faults under their own scratch folder. */
function compiled(name: string, folder: string): string {
  const library = join(folder, `${name}.so`);
  const root = `-DROOT=${JSON.stringify(process.env.GBX_TEST_SCRATCH)}`;
  const cc = requireProgram(["cc"], ["gcc", "libc6-dev"]);
  execFileSync(cc, ["-shared", "-fPIC", root, "-o", library, join(import.meta.dirname, `${name}.c`), "-ldl"]);
  return library;
}

function pathWithoutNode(folder: string): string {
  mkdirSync(folder);
  const taken = new Set(["node", "nodejs"]);
  for (const from of (process.env.PATH ?? "").split(delimiter).filter((each) => existsSync(each))) {
    for (const name of readdirSync(from).filter((each) => !taken.has(each))) {
      taken.add(name);
      symlinkSync(join(from, name), join(folder, name));
    }
  }
  return folder;
}

/** A system's own GDAL and PROJ, first on every search path, which fail whatever uses them. */
function decoyGdal(folder: string): Record<string, string> {
  mkdirSync(folder);
  for (const name of ["libgdal.so", "libproj.so", "proj.db"]) writeFileSync(join(folder, name), "broken");
  return { LD_LIBRARY_PATH: folder, GDAL_DATA: folder, PROJ_DATA: folder, PROJ_LIB: folder };
}
