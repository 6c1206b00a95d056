import { spawn } from "node:child_process";
import { randomBytes, randomUUID } from "node:crypto";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { RecordBatch } from "apache-arrow";
import { zipSync } from "fflate";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { during } from "../../client/connect/action.js";
import { Channel } from "../../client/connect/channel.js";
import { Connection } from "../../client/connect/connection.js";
import type { Endpoint } from "../../client/connect/endpoint.js";
import type * as proto from "../../client/connect/generated/messages.js";
import { ConnectionError, connect, type Progress } from "../../client/index.js";
import { startServer } from "../../client/local/server.js";
import { packagePath } from "../../client/package-root.js";
import { CuttingProxy } from "../support/network/cutting-proxy.js";
import { hasStarted, wasCancelled } from "../support/running-write.js";
import { scratchFolder } from "../support/spark.js";

const MB = 1 << 20;
const EVENTUALLY = { timeout: 50_000 };

async function throughProxy({ retryForMs = 60_000, sessionId = undefined as string | undefined } = {}) {
  const { port, token } = await startServer();
  const proxy = await CuttingProxy.before(port);
  const endpoint = { host: "127.0.0.1", port: proxy.port, token, tls: false, headers: {}, sessionId };
  const connection = await Connection.open(endpoint, { retryForMs });
  onTestFinished(async () => {
    await connection.close();
    proxy.close();
  });
  return { proxy, connection, endpoint };
}

const sql = (query: string): proto.Relation => ({ sql: { query } });

/** Ids in order, with about 8 MB for each million. */
const ids = (count: number) => sql(`SELECT id FROM range(0, ${count}, 1, ${Math.ceil(count / 250_000)})`);

/** Checks that batches go on counting from where the last one stopped. */
function counter() {
  const seen = {
    rows: 0,
    add(batch: RecordBatch): void {
      const values: BigInt64Array = batch.getChildAt(0)?.toArray();
      expect(values.findIndex((id, index) => Number(id) !== seen.rows + index)).toBe(-1);
      seen.rows += values.length;
    },
  };
  return seen;
}

/** A write that takes 100 ms a row. It appends, so a second run would show. */
function slowWrite(rows: number) {
  const path = join(scratchFolder(), "out");
  const input = sql(`SELECT id, reflect('java.lang.Thread', 'sleep', 100L) AS slept FROM range(0, ${rows}, 1, 1)`);
  const command: proto.Command = { writeOperation: { input, source: "parquet", path, mode: "SAVE_MODE_APPEND" } };
  return { path, command };
}

const rowsIn = async (connection: Connection, path: string) =>
  (await connection.table(sql(`SELECT id FROM parquet.\`${path}\``))).numRows;

/** Its first row comes at once, and its second after a minute. */
const SLEEPER = "SELECT id, IF(id = 0, '', reflect('java.lang.Thread', 'sleep', 60000L)) FROM range(0, 2, 1, 2)";

/** Ends a named session, and gives the operations that it had to interrupt. */
async function stillRunning(endpoint: Endpoint): Promise<readonly string[]> {
  const channel = new Channel(endpoint, { retryForMs: 0 });
  const { interruptedIds = [] } = await channel.ask("Interrupt", [{ interruptType: "INTERRUPT_TYPE_ALL" }]);
  await channel.ask("ReleaseSession", [{}]);
  await channel.close();
  return interruptedIds;
}

describe("a dropped connection", () => {
  it("loses and repeats no row of a result", async () => {
    const { proxy, connection } = await throughProxy();
    proxy.cutEvery("toClient", 7 * MB);
    const seen = counter();
    for await (const batch of connection.batches(ids(4_000_000))) seen.add(batch);
    expect(seen.rows).toBe(4_000_000);
    expect(proxy.cuts).toBeGreaterThanOrEqual(4);
  });

  it("does not repeat a long write", async () => {
    const { proxy, connection } = await throughProxy();
    const { path, command } = slowWrite(20);
    const written = connection.run(command);
    await hasStarted(path);
    proxy.cut();
    await written;
    expect([proxy.cuts, await rowsIn(connection, path)]).toEqual([1, 20]);
  });

  it("does not repeat a write that ended with no answer received", async () => {
    const { proxy, connection } = await throughProxy();
    const { path, command } = slowWrite(2);
    proxy.loseAnswers();
    const written = connection.run(command);
    await expect.poll(() => existsSync(join(path, "_SUCCESS")), EVENTUALLY).toBe(true);
    proxy.cut();
    await written;
    expect([proxy.cuts, await rowsIn(connection, path)]).toEqual([1, 2]);
  });

  it("does not lose a write that never reached the server", async () => {
    const { proxy, connection } = await throughProxy();
    const { path, command } = slowWrite(2);
    proxy.cutAfter("toServer", 150);
    await connection.run(command);
    expect([proxy.cuts, await rowsIn(connection, path)]).toEqual([1, 2]);
  });

  it("does not damage an upload", async () => {
    const { proxy, connection } = await throughProxy();
    const content = zipSync({ noise: randomBytes(3 * MB) }, { level: 0 });
    proxy.cutAfter("toServer", 2 * MB);
    await connection.upload("pyfiles/noise.zip", content);
    expect(proxy.cuts).toBe(1);
    // Spark takes a name again only if the bytes are those that it has.
    await connection.upload("pyfiles/noise.zip", content);
    await expect(connection.upload("pyfiles/noise.zip", content.subarray(1))).rejects.toThrow(/already exists/i);
  });

  it("is waited out by a question", async () => {
    const { proxy, connection } = await throughProxy();
    proxy.isDown = true;
    proxy.cut();
    const columns = connection.columns(ids(1));
    await expect.poll(() => proxy.refusals, EVENTUALLY).toBeGreaterThan(1);
    proxy.isDown = false;
    expect(await columns).toMatchObject([{ name: "id" }]);
  });

  it("is an error once patience runs out", async () => {
    const { proxy, connection } = await throughProxy({ retryForMs: 300 });
    proxy.isDown = true;
    proxy.cut();
    const error = await connection.table(ids(1)).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ConnectionError);
    expect(error.message).toMatch(/^Cannot reach the Spark server at .* Gave up after 0.3 s, .* retryForMs/);
  });
});

it.each([
  { allowReconnect: true, condition: "SESSION_CHANGED" },
  { allowReconnect: false, condition: "SESSION_CLOSED" },
])("a session that the server has lost is an error: $condition", async ({ allowReconnect, condition }) => {
  const { connection, endpoint } = await throughProxy({ sessionId: randomUUID() });
  // With `allowReconnect` the server forgets the session, as a restart would.
  const other = new Channel(endpoint, { retryForMs: 0 });
  await other.ask("ReleaseSession", [{ allowReconnect }]);
  await other.close();
  const error = await connection.table(ids(1)).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ConnectionError);
  expect(error.message).toContain(`no longer has this session (INVALID_HANDLE.${condition})`);
});

describe("a signal", () => {
  const reason = new Error("Enough.");

  it("cancels a running job, and leaves the session usable and no listener behind", async () => {
    const { connection } = await throughProxy();
    const listeners = process.listenerCount("SIGINT");
    const { path, command } = slowWrite(600);
    const controller = new AbortController();
    const written = during({ signal: controller.signal }, () => connection.run(command));
    await hasStarted(path);
    expect(process.listenerCount("SIGINT")).toBe(listeners + 1);
    controller.abort(reason);
    await expect(written).rejects.toBe(reason);
    await wasCancelled(path);
    expect((await connection.table(ids(3))).numRows).toBe(3);
    expect(process.listenerCount("SIGINT")).toBe(listeners);
  });

  it("cancels a plan that is still on its way", async () => {
    const { connection, endpoint } = await throughProxy({ sessionId: randomUUID() });
    const controller = new AbortController();
    const padded = { sql: { query: SLEEPER, posArguments: [{ literal: { binary: new Uint8Array(8 * MB) } }] } };
    const result = during({ signal: controller.signal }, () => connection.table(padded));
    controller.abort(reason);
    await expect(result).rejects.toBe(reason);
    await connection.close();
    expect(await stillRunning(endpoint)).toEqual([]);
  });

  it("that has aborted already sends nothing", async () => {
    const { proxy, connection } = await throughProxy();
    proxy.cutAfter("toServer", 100);
    const options = { signal: AbortSignal.abort(reason) };
    await expect(during(options, () => connection.table(ids(1)))).rejects.toBe(reason);
    await expect(during(options, () => connection.columns(ids(1)))).rejects.toBe(reason);
    expect(proxy.cuts).toBe(0);
  });

  it("ends a wait for the server, which is told when it is back", async () => {
    const { proxy, connection } = await throughProxy();
    const { path, command } = slowWrite(600);
    const controller = new AbortController();
    const written = during({ signal: controller.signal }, () => connection.run(command));
    await hasStarted(path);
    proxy.isDown = true;
    proxy.cut();
    await expect.poll(() => proxy.refusals, EVENTUALLY).toBeGreaterThan(0);
    controller.abort(reason);
    await expect(written).rejects.toBe(reason);
    proxy.isDown = false;
    await wasCancelled(path);
  });
});

describe("Ctrl-C cancels the job", () => {
  async function program(manner: string) {
    const { port, token } = await startServer();
    const path = join(scratchFolder(), "out");
    const file = packagePath("test", "support", "interrupted-program.ts");
    const args = ["--import", "tsx", file, `sc://127.0.0.1:${port}/;token=${token}`, path, manner];
    const quoted = [process.execPath, ...args].map((word) => `'${word}'`).join(" ");
    const child = manner === "repl" ? spawn("script", ["-qec", quoted, "/dev/null"]) : spawn(process.execPath, args);
    onTestFinished(() => void child.kill("SIGKILL"));
    let shown = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (shown += text));
    const ended = once(child, "close").then(([status, signal]) => ({ status, signal, shown }));
    await hasStarted(path);
    if (manner === "repl") child.stdin.write("\x03");
    else child.kill("SIGINT");
    await wasCancelled(path);
    return ended;
  }

  it("and then ends the program", async () => {
    expect(await program("plain")).toEqual({ status: null, signal: "SIGINT", shown: "" });
  });

  it("of a program with its own handler, which goes on and ends without closing its session", async () => {
    expect(await program("handler")).toMatchObject({ status: 0, shown: "own handler\nCancelledError, then 3 rows\n" });
  });

  it.runIf(process.platform === "linux")("in a REPL, which goes on", async () => {
    expect(await program("repl")).toMatchObject({
      status: 0,
      shown: expect.stringContaining("CancelledError, then 3 rows"),
    });
  });
});

it("progress counts tasks", async () => {
  const { connection } = await throughProxy();
  const reports: Progress[] = [];
  const query = sql("SELECT reflect('java.lang.Thread', 'sleep', 300L) FROM range(0, 6, 1, 6)");
  await during({ onProgress: (progress) => reports.push(progress) }, () => connection.table(query));
  expect(reports.at(-1)).toEqual({ completedTasks: 6, totalTasks: 6 });
  expect(reports.some(({ completedTasks, totalTasks }) => completedTasks < totalTasks)).toBe(true);
});

describe("a slow reader", () => {
  it("is sent only a window ahead, and can be cut off or renewed without loss", async () => {
    const { proxy, connection } = await throughProxy();
    vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
    onTestFinished(() => void vi.useRealTimers());
    const seen = counter();
    const batches = connection.batches(ids(6_000_000));
    seen.add((await batches.next()).value);
    // The same result, read to its end elsewhere, shows that the server has had the chance to send this one.
    await (await throughProxy()).connection.table(ids(6_000_000));
    expect(proxy.passed.toClient).toBeLessThan(14 * MB);

    const before = proxy.passed.toClient;
    vi.advanceTimersByTime(60_000);
    await expect.poll(() => proxy.passed.toClient, EVENTUALLY).toBeGreaterThan(before + 4 * MB);
    proxy.cut();
    for await (const batch of batches) seen.add(batch);
    expect(seen.rows).toBe(6_000_000);
  });

  it("that breaks out leaves nothing running", async () => {
    const { connection, endpoint } = await throughProxy({ sessionId: randomUUID() });
    for await (const batch of connection.batches(sql(SLEEPER))) {
      expect(batch.numRows).toBe(1);
      break;
    }
    expect(await stillRunning(endpoint)).toEqual([]);
  });
});

describe("past the 128 MiB of a message", () => {
  it("one row of a result arrives whole", async () => {
    const { connection } = await throughProxy();
    const table = await connection.table(
      sql("SELECT CAST(repeat('0123456789', CAST(id AS INT)) AS BINARY) FROM range(13500000, 13500001, 1, 1)"),
    );
    const value: Uint8Array = table.getChildAt(0)?.get(0);
    expect(Buffer.alloc(135_000_000, "0123456789").equals(value)).toBe(true);
  });

  it("a request is an error that names the limit", async () => {
    const { connection } = await throughProxy();
    const huge = { localRelation: { data: new Uint8Array(129 * MB) } };
    const message = /^The request is 135,266,\d+ bytes, and the server takes at most 134,217,728\./;
    await expect(connection.table(huge)).rejects.toThrow(message);
    await expect(connection.columns(huge)).rejects.toThrow(message);
    expect((await connection.table(ids(3))).numRows).toBe(3);
  });
});

it("an error has Spark's class, SQLSTATE and message parameters", async () => {
  const { connection } = await throughProxy();
  const error = await connection.table(sql("SELECT * FROM nowhere")).catch((thrown) => thrown);
  expect(error).toMatchObject({ errorClass: "TABLE_OR_VIEW_NOT_FOUND", sqlState: "42P01" });
  expect(error.messageParameters.relationName).toBe("`nowhere`");
});

it("patience must be a time", async () => {
  await expect(connect({ retryForMs: -1 })).rejects.toThrow("retryForMs is -1. Give a number of milliseconds");
});
