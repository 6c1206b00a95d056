import { once } from "node:events";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { Command } from "commander";
import { expect, onTestFinished, test, vi } from "vitest";
import { addServerCommand } from "../../client/cli/server-command.js";
import { contactSupervisor, stateFile } from "../../client/local/control.js";
import { leaseServer, serverStatus, startServer, stopServer } from "../../client/local/server.js";
import { stateDir } from "../../client/local/settings.js";
import { FakeMachine, WORKING_SPARK } from "./fake-machine.js";
import { isRunning, PATIENTLY, readState, runClient } from "./processes.js";

test("it says when it installs and starts, and nothing when the server is up", async () => {
  new FakeMachine();
  const messages: string[] = [];
  const first = await startServer({ log: (message) => messages.push(message) });
  expect(await startServer({ log: (message) => messages.push(message) })).toEqual(first);
  expect(messages).toEqual([expect.stringMatching(/^Installing Spark/), expect.stringMatching(/^Starting Spark/)]);
});

test("commands started at once share one install and one server, which outlives them", async () => {
  const machine = new FakeMachine().pip("sleep 1");
  const clients = [1, 2, 3].map(() => runClient("console.log((await local.leaseServer()).token);"));
  const tokens = await Promise.all(clients.map((client) => text(client.stdout)));
  expect(machine.events()).toEqual(["install", "start"]);
  expect(tokens).toEqual(Array(3).fill(`${(await serverStatus())?.token}\n`));
});

test("each release and each master has a server of its own", async () => {
  new FakeMachine();
  await startServer();
  vi.stubEnv("GBX_SPARK_MASTER", "local-cluster[2,1,1024]");
  expect(await serverStatus()).toBeUndefined();
  vi.stubEnv("GBX_SPARK_MASTER", undefined);
  vi.stubEnv("GBX_SPARK_VERSION", "4.0.1");
  expect((await startServer()).sparkVersion).toBe("4.0.1");
  await stopServer();
  vi.stubEnv("GBX_SPARK_VERSION", undefined);
  expect((await serverStatus())?.sparkVersion).toBe("4.3.0");
});

test("it stops after the last lease is released, and not before", async () => {
  new FakeMachine();
  vi.stubEnv("GBX_SERVER_IDLE_SECONDS", "0");
  const [first, second] = await Promise.all([leaseServer(), leaseServer()]);
  first.release();
  first.release();
  await sleep(300);
  expect((await serverStatus())?.pid).toBe(second.pid);
  second.release();
  await expect.poll(() => isRunning(second.pid), PATIENTLY).toBe(false);
});

test("a client with a blocked event loop holds its lease, and a dead one does not", async () => {
  new FakeMachine();
  vi.stubEnv("GBX_SERVER_IDLE_SECONDS", "0");
  const block = "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);";
  const client = runClient(`console.log((await local.leaseServer()).pid); ${block}`);
  const pid = Number.parseInt(String(await once(client.stdout, "data")), 10);
  await sleep(300);
  expect((await serverStatus())?.pid).toBe(pid);
  client.kill("SIGKILL");
  await expect.poll(() => isRunning(pid), PATIENTLY).toBe(false);
});

test("a start whose command is killed leaves no process behind", async () => {
  const machine = new FakeMachine().spark('echo $$ > "$FAKE/pid"; echo waiting >> "$FAKE/events"; exec cat');
  const client = runClient("await local.startServer();");
  await expect.poll(() => machine.events(), PATIENTLY).toContain("waiting");
  client.kill("SIGKILL");
  const pid = Number(readFileSync(join(machine.root, "pid"), "utf8"));
  await expect.poll(() => isRunning(pid), PATIENTLY).toBe(false);
});

test("a server that dies on start-up shows the root cause, and does not block the next", async () => {
  const trace = "Exception in thread main Wrapper\n\tat A.b(A.java:1)\nCaused by: BindException: no port\n\tat C.d()";
  const machine = new FakeMachine().spark(`echo "${trace}" >&2; exit 7`);
  await expect(startServer()).rejects.toThrow(/exited with code 7\.\n {2}BindException: no port\n.*server\.log/);
  machine.spark(WORKING_SPARK);
  expect((await startServer()).port).toBe(15002);
});

test("a server that crashes is replaced, and its log is kept without the token", async () => {
  new FakeMachine().spark(`echo "token $SPARK_CONNECT_AUTHENTICATE_TOKEN"; ${WORKING_SPARK}`);
  const { pid, token } = await startServer();
  const { supervisor } = readState();
  process.kill(pid, "SIGKILL");
  await expect.poll(() => isRunning(supervisor.pid), PATIENTLY).toBe(false);
  expect((await startServer()).token).not.toBe(token);
  expect(readFileSync(join(stateDir(), "previous.log"), "utf8")).toMatch(/^token <token>\n.*killed by SIGKILL/s);
});

test("a stale state file is ignored, even when its pids and port now belong to others", async () => {
  new FakeMachine();
  await startServer();
  const { server, supervisor } = readState();
  await stopServer();

  const stranger = createServer((socket) => socket.pipe(socket)).listen(0, "127.0.0.1");
  onTestFinished(() => void stranger.close());
  await once(stranger, "listening");
  const { port } = stranger.address() as AddressInfo;
  const reused = { server: { ...server, pid: process.pid }, supervisor: { ...supervisor, pid: process.pid, port } };
  for (const stale of ["", "{}", JSON.stringify({ server, supervisor }), JSON.stringify(reused)]) {
    writeFileSync(stateFile(stateDir()), stale);
    expect(await serverStatus()).toBeUndefined();
    expect(await stopServer()).toBe(false);
  }
  expect((await startServer()).token).not.toBe(server.token);
});

test("the supervisor ignores a request without its key", async () => {
  const { root } = new FakeMachine();
  await startServer();
  const { server, supervisor } = readState();
  writeFileSync(stateFile(root), JSON.stringify({ server, supervisor: { ...supervisor, key: "wrong" } }));
  expect(await contactSupervisor(root, "stop")).toBeUndefined();
  expect(await serverStatus()).toEqual(server);
});

test("a server whose cache is deleted stops", async () => {
  const { root } = new FakeMachine();
  const { pid } = await startServer();
  rmSync(join(root, "cache"), { recursive: true });
  await expect.poll(() => isRunning(pid), PATIENTLY).toBe(false);
  expect(existsSync(join(root, "cache"))).toBe(false);
});

test("`gbx server` starts, reports and stops it, and never prints the token", async () => {
  new FakeMachine();
  const printed = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => {
    printed.mockRestore();
    process.exitCode = undefined;
  });
  const gbx = async (verb: string): Promise<string> => {
    const program = new Command().option("--quiet");
    addServerCommand(program);
    await program.parseAsync(["server", verb, "--quiet"], { from: "user" });
    return printed.mock.lastCall?.[0];
  };
  expect(await gbx("start")).toContain("Spark 4.3.0 is running on 127.0.0.1:15002");
  expect(await gbx("status")).not.toContain(readState().server.token);
  expect(await gbx("stop")).toBe("Stopped the embedded server.");
  expect(await gbx("status")).toBe("The embedded server is not running.");
  expect(process.exitCode).toBe(3);
});
