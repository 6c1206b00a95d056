import { type ChildProcess, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { closeSync, existsSync, openSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { GbxError } from "../errors.js";
import { packagePath } from "../package-root.js";
import { type Contact, contactSupervisor, stateFile } from "./control.js";
import { isolatedEnvironment } from "./environment.js";
import { findJava } from "./find-java.js";
import { installSpark } from "./install.js";
import { connectorFolders } from "./install-connector.js";
import { measureMachine } from "./machine.js";
import type { Orders, Report } from "./messages.js";
import { makeRunFolder, sparkCommand } from "./run-folder.js";
import { lastLines } from "./run-program.js";
import { serverEnvironment, winutilsWarning } from "./server-environment.js";
import * as settings from "./settings.js";

/** Installs what is missing, starts a server and takes a lease on it. The caller holds the lock on `stateDir`. */
export async function launchServer(stateDir: string, log?: (message: string) => void): Promise<Contact> {
  const tuning = {
    machine: measureMachine(),
    master: settings.sparkMaster(),
    memory: settings.serverMemory(),
    javaOptions: settings.serverJavaOptions(),
  };
  const idleSeconds = settings.idleSeconds();
  const javaHome = await findJava(settings.sparkVersion());
  const spark = await installSpark({ log });

  log?.(`Starting Spark ${spark.sparkVersion}. It stays up for later commands, and stops when idle...`);
  const warning = winutilsWarning();
  if (warning) log?.(warning);
  const runDir = await makeRunFolder(stateDir, spark, tuning);
  const token = randomBytes(32).toString("hex");
  const logFile = join(stateDir, "server.log");
  const orders: Orders = {
    command: sparkCommand(),
    env: serverEnvironment({ runDir, javaHome, token, python: spark.python, classPath: await connectorFolders(spark) }),
    runDir,
    stateFile: stateFile(stateDir),
    idleSeconds,
    server: { token, sparkVersion: spark.sparkVersion, pythonVersion: spark.pythonVersion, logFile },
  };

  const supervisor = spawnSupervisor(stateDir, logFile);
  try {
    const report = await sendOrders(supervisor, orders);
    const contact = report.ready && (await contactSupervisor(stateDir, "lease"));
    if (contact) return contact;
    throw new GbxError(
      `Spark did not start: ${report.ready ? "it stopped at once" : report.reason}.\n` +
        `${causeIn(readFileSync(logFile, "utf8"))}\nThe whole log is in ${logFile}.`,
    );
  } finally {
    if (supervisor.connected) supervisor.disconnect();
    supervisor.unref();
  }
}

function spawnSupervisor(stateDir: string, logFile: string): ChildProcess {
  if (existsSync(logFile)) renameSync(logFile, join(stateDir, "previous.log"));
  const log = openSync(logFile, "a", 0o600);
  try {
    return spawn(process.execPath, [packagePath("client", "local", "supervisor.js")], {
      cwd: stateDir,
      env: isolatedEnvironment(),
      stdio: ["ignore", log, log, "ipc"],
      detached: true,
      windowsHide: true,
    });
  } finally {
    closeSync(log);
  }
}

function sendOrders(supervisor: ChildProcess, orders: Orders): Promise<Report> {
  return new Promise((resolve) => {
    supervisor.once("message", (report) => resolve(report as Report));
    supervisor.once("disconnect", () => resolve({ ready: false, reason: "its supervisor died" }));
    supervisor.on("error", (error) => resolve({ ready: false, reason: error.message }));
    supervisor.send(orders);
  });
}

/** The root of the last Java exception, else the end of the log without stack frames. */
function causeIn(log: string): string {
  const lines = log.split("\n").filter((line) => !/^\s+(at |\.\.\. \d+ )|^The server stopped/.test(line));
  const heading = /^(Caused by:|Exception in thread "main") /;
  const root = lines.findLast((line) => heading.test(line))?.replace(heading, "");
  return lastLines(root ?? lines.join("\n"), 4) || "  It printed nothing.";
}
