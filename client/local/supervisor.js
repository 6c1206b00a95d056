/**
 * The detached process that owns the embedded server's JVM and stops it when no client has held a lease for a while.
 *
 * It is plain JavaScript and imports only Node's own modules, so that it runs without a build and needs nothing of
 * the package once it has started. Its standard error is the server's log.
 *
 * @import { Socket, AddressInfo } from "node:net"
 * @import { Orders, Report, ServerState } from "./messages.js"
 */

import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readFileSync, renameSync, rmSync, writeFile, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";

const START_LIMIT_MS = 300_000;
const STOP_LIMIT_MS = 15_000;

const [orders] = /** @type {[Orders]} */ (await once(process, "message"));
const key = randomBytes(16).toString("hex");
const proof = randomBytes(16).toString("hex");

/** @type {"starting" | "running" | "stopping"} */
let phase = "starting";
let leases = 0;
let deadline = setTimeout(stop, START_LIMIT_MS, `it was not listening after ${START_LIMIT_MS / 1000} seconds`);
/** @type {string | undefined} */
let stopReason;

const control = createServer(serve).listen(0, "127.0.0.1");
await once(control, "listening");

const [program, ...args] = orders.command;
const jvm = spawn(program, args, { cwd: orders.runDir, env: orders.env, windowsHide: true });
jvm.on("error", (error) => finish(error.message));
// The pause lets the last of its output through. Waiting for the pipes to close would wait for its children too.
jvm.on("exit", (code, signal) => {
  withdraw();
  setTimeout(finish, 100, signal ? `it was killed by ${signal}` : `it exited with code ${code}`);
});
jvm.stdin.on("error", () => {});
process.stderr.on("error", () => {});
for (const input of [jvm.stdout, jvm.stderr]) createInterface({ input }).on("line", record);

for (const signal of ["SIGTERM", "SIGINT", "SIGHUP"]) process.on(signal, () => stop(`the supervisor got ${signal}`));

// The client that started the server counts as a lease until it lets go of the channel.
const releaseStarter = lease();
const onStarterGone = () => (phase === "starting" ? stop("the command that started it ended") : releaseStarter());
if (process.connected) process.once("disconnect", onStarterGone);
else onStarterGone();

/** @param {string} line */
function record(line) {
  process.stderr.write(`${line.replaceAll(orders.server.token, "<token>")}\n`);
  const port = phase === "starting" && /Spark Connect server started at: .*:(\d+)/.exec(line)?.[1];
  if (port) publish(Number(port));
}

/** @param {number} port */
function publish(port) {
  phase = "running";
  clearTimeout(deadline);
  /** @type {ServerState} */
  const state = {
    server: { ...orders.server, port, pid: Number(jvm.pid) },
    supervisor: { pid: process.pid, port: /** @type {AddressInfo} */ (control.address()).port, key, proof },
  };
  const draft = join(orders.runDir, "state.json");
  writeFileSync(draft, JSON.stringify(state), { mode: 0o600 });
  renameSync(draft, orders.stateFile);
  report({ ready: true });
  // A server that no client can find, as after its cache was deleted, could not be stopped by one either.
  setInterval(() => leases === 0 && !isPublished() && stop("its state file is gone"), 5000);
}

function isPublished() {
  try {
    return readFileSync(orders.stateFile, "utf8").includes(key);
  } catch {
    return false;
  }
}

/** @param {Socket} socket */
function serve(socket) {
  socket.on("error", () => {});
  let received = "";
  let isLease = false;
  socket.setEncoding("utf8").on("data", (text) => {
    received += text;
    if (isLease) return;
    if (received.length < 100 && !received.includes("\n")) return;
    const request = ["peek", "lease", "stop"].find((name) => received === `${name} ${key}\n`);
    if (!request || phase !== "running") return void socket.destroy();
    socket.write(`${proof}\n`);
    isLease = request === "lease";
    if (isLease) socket.once("close", lease()).once("close", () => markEnded(received.split("\n").at(-2) ?? ""));
    if (request === "stop") stop("a client asked");
  });
}

/**
 * Tells a session's Python daemons to stop. The last line of a lease is the session's id, if it has one.
 * @param {string} session
 */
function markEnded(session) {
  if (/^[\w-]+$/.test(session)) writeFile(join(orders.runDir, "ended", session), "", () => {});
}

/** Holds off the idle stop until the result is called. */
function lease() {
  leases++;
  if (phase === "running") clearTimeout(deadline);
  return () => {
    if (--leases > 0 || phase !== "running") return;
    deadline = setTimeout(stop, orders.idleSeconds * 1000, `it was idle for ${orders.idleSeconds} seconds`);
  };
}

/** Takes no more clients. From here on the next one starts a new server. */
function withdraw() {
  if (phase === "stopping") return;
  phase = "stopping";
  clearTimeout(deadline);
  if (isPublished()) rmSync(orders.stateFile, { force: true });
  control.close();
}

/** @param {string} reason */
function stop(reason) {
  if (phase === "stopping") return;
  stopReason = reason;
  withdraw();
  jvm.stdin.end();
  // Safe from reuse of the pid: Node signals a child only until it has reaped it.
  setTimeout(() => jvm.kill("SIGKILL"), STOP_LIMIT_MS);
}

/** @param {string} ending */
function finish(ending) {
  const reason = stopReason ?? ending;
  process.stderr.write(`The server stopped: ${reason}.\n`);
  try {
    rmSync(orders.runDir, { recursive: true, force: true, maxRetries: 2 });
  } finally {
    report({ ready: false, reason }, () => process.exit());
  }
}

/** @param {Report} message */
function report(message, then = () => {}) {
  if (process.connected) process.send?.(message, then);
  else then();
}
