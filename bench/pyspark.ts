/** One server for this client and for PySpark's. */

import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { leaseServer, stopServer } from "../client/local/server.js";
import { packagePath } from "../client/package-root.js";
import { useOnlyEmbeddedServers } from "../scripts/embedded-only.js";
import { pysparkClient } from "../scripts/pyspark-client.js";
import { BENCH_FOLDER } from "./workloads.js";

export interface BenchServer {
  readonly pid: number;
  readonly sparkVersion: string;
  readonly remote: string;
  restart(): Promise<void>;
  close(): Promise<void>;
}

/** A server of its own with a 2 GB heap or, with `keep`, the embedded server as it is, which is left running. */
export async function benchServer(keep: boolean): Promise<BenchServer> {
  if (!keep) {
    process.env.GBX_STATE_DIR = join(BENCH_FOLDER, "server");
    process.env.GBX_SERVER_MEMORY = "2g";
  }
  useOnlyEmbeddedServers();
  let server = await leaseServer({ log: console.error });
  return {
    sparkVersion: server.sparkVersion,
    get pid() {
      return server.pid;
    },
    get remote() {
      return `sc://localhost:${server.port}/;token=${server.token}`;
    },
    async restart() {
      await stopServer();
      server = await leaseServer();
    },
    async close() {
      server.release();
      if (!keep) await stopServer();
    },
  };
}

export interface Peer {
  ask<Answer>(request: object): Promise<Answer>;
  close(): Promise<void>;
}

/** Runs a script under `bench/` that answers each line of JSON with another. */
export async function startPeer({ remote }: { remote: string }, script: string, ...args: string[]): Promise<Peer> {
  const { python } = await pysparkClient();
  const child = spawn(python, [packagePath("bench", script), ...args], {
    env: { ...process.env, SPARK_REMOTE: remote },
    stdio: ["pipe", "pipe", "inherit"],
  });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  return {
    async ask(request) {
      child.stdin.write(`${JSON.stringify(request)}\n`);
      const { value, done } = await lines.next();
      if (done) throw new Error("PySpark's client ended early.");
      return JSON.parse(value);
    },
    async close() {
      child.stdin.end();
      if (child.exitCode === null) await once(child, "exit");
    },
  };
}
