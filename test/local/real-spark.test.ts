import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, readlinkSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Client, credentials, Metadata, status } from "@grpc/grpc-js";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { stateFile } from "../../client/local/control.js";
import { type EmbeddedServer, serverStatus, startServer, stopServer } from "../../client/local/server.js";
import { stateDir } from "../../client/local/settings.js";
import { isRunning, PATIENTLY, readState } from "./processes.js";

/** Time for a first install. */
const START_MS = 900_000;

const root = mkdtempSync(join(tmpdir(), "gbx state "));
let server: EmbeddedServer;

beforeAll(async () => {
  vi.stubEnv("GBX_STATE_DIR", root);
  for (const name of ["SPARK_HOME", "SPARK_CONF_DIR", "PYTHONHOME", "PYTHONPATH"]) vi.stubEnv(name, join(root, "none"));
  vi.stubEnv("SPARK_REMOTE", "sc://127.0.0.1:1");
  vi.stubEnv("_JAVA_OPTIONS", "-XX:+NoSuchOption");
  server = await startServer();
}, START_MS);

afterAll(async () => {
  await stopServer();
  vi.unstubAllEnvs();
  rmSync(root, { recursive: true });
});

/** An `AnalyzePlanRequest` for the version: a session id in field 1, and an empty field 10. */
const ASK_VERSION = Buffer.from("\x0a\x2400000000-0000-4000-8000-000000000000\x52\x00", "latin1");

function askVersion(token?: string): Promise<string | status> {
  const client = new Client(`127.0.0.1:${server.port}`, credentials.createInsecure(), { "grpc.enable_http_proxy": 0 });
  const metadata = new Metadata();
  if (token) metadata.set("authorization", `Bearer ${token}`);
  const method = "/spark.connect.SparkConnectService/AnalyzePlan";
  return new Promise((resolve) => {
    client.makeUnaryRequest(method, Buffer.from, String, ASK_VERSION, metadata, (error, answer) => {
      client.close();
      resolve(error?.code ?? answer ?? "");
    });
  });
}

/** The local addresses of a process's listening sockets, in the kernel's hexadecimal. */
function listeningAddresses(pid: number): string[] {
  const descriptors = readdirSync(`/proc/${pid}/fd`).map((fd) => {
    try {
      return readlinkSync(`/proc/${pid}/fd/${fd}`);
    } catch {
      return "closed meanwhile";
    }
  });
  return readdirSync("/proc/net")
    .filter((table) => /^tcp6?$/.test(table))
    .flatMap((table) => readFileSync(`/proc/net/${table}`, "utf8").split("\n"))
    .map((line) => line.trim().split(/\s+/))
    .filter((fields) => fields[3] === "0A" && descriptors.includes(`socket:[${fields[9]}]`))
    .map((fields) => fields[1].split(":")[0]);
}

test("Spark answers to its token and to nothing else, whatever the caller's environment holds", async () => {
  expect(await askVersion(server.token)).toContain(server.sparkVersion);
  expect(await askVersion("wrong")).toBe(status.UNAUTHENTICATED);
  expect(await askVersion()).toBe(status.UNAUTHENTICATED);
});

test.runIf(process.platform === "linux")("every port is on loopback", () => {
  const addresses = [server.pid, readState().supervisor.pid].flatMap(listeningAddresses);
  expect(addresses.length).toBeGreaterThanOrEqual(2);
  for (const address of addresses) expect(address).toMatch(/^(0{16}FFFF0000)?0100007F$/);
});

test("the token is for its owner alone", () => {
  expect(statSync(stateFile(stateDir())).mode & 0o777).toBe(0o600);
  expect(statSync(stateDir()).mode & 0o777).toBe(0o700);
  expect(readFileSync(server.logFile, "utf8")).not.toContain(server.token);
  const pids = `${server.pid},${readState().supervisor.pid}`;
  const commandLines = execFileSync("ps", ["-ww", "-o", "args=", "-p", pids], { encoding: "utf8" });
  expect(commandLines).toContain("SparkSubmit");
  expect(commandLines).not.toContain(server.token);
});

test("the JVM ends when its supervisor is killed", async () => {
  process.kill(readState().supervisor.pid, "SIGKILL");
  await expect.poll(() => isRunning(server.pid), PATIENTLY).toBe(false);
  expect(await serverStatus()).toBeUndefined();
});

test("the next server starts over what that left, and its stop leaves only logs", { timeout: START_MS }, async () => {
  server = await startServer();
  expect(await stopServer()).toBe(true);
  expect(isRunning(server.pid)).toBe(false);
  expect(readdirSync(stateDir()).sort()).toEqual(["previous.log", "server.log"]);
  expect(readFileSync(server.logFile, "utf8")).toContain("a client asked");
});
