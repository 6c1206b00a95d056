import { readFile } from "node:fs/promises";
import { connect, type Socket } from "node:net";
import { join } from "node:path";
import type { EmbeddedServer, Request, ServerState } from "./messages.js";

export interface Contact {
  readonly server: EmbeddedServer;
  /** Open. A lease lasts until it is destroyed, which the system does for a client that dies. */
  readonly socket: Socket;
}

/** Only a stranger on a reused port, or a frozen supervisor, stays silent this long. */
const SILENCE_MS = 5000;

export const stateFile = (stateDir: string): string => join(stateDir, "state.json");

/** Sends a request to the supervisor, if one is running. Its answer, never a pid, tells a live state from a stale one. */
export async function contactSupervisor(stateDir: string, request: Request): Promise<Contact | undefined> {
  try {
    const { server, supervisor }: ServerState = JSON.parse(await readFile(stateFile(stateDir), "utf8"));
    const socket = connect(supervisor.port, "127.0.0.1");
    socket.write(`${request} ${supervisor.key}\n`);
    if ((await firstLine(socket)) === supervisor.proof) return { server, socket };
    socket.destroy();
    return undefined;
  } catch (error) {
    const missing = ["ENOENT", "ENOTDIR", "ERR_SOCKET_BAD_PORT"].includes((error as NodeJS.ErrnoException).code ?? "");
    if (missing || error instanceof SyntaxError || error instanceof TypeError) return undefined;
    throw error;
  }
}

/** Waits until it is gone. False if none was running. */
export async function stopSupervisor(stateDir: string): Promise<boolean> {
  const socket = (await contactSupervisor(stateDir, "stop"))?.socket;
  if (socket && !socket.closed) await new Promise((resolve) => socket.once("close", resolve));
  return socket !== undefined;
}

function firstLine(socket: Socket): Promise<string | undefined> {
  return new Promise((resolve) => {
    const settle = (line?: string) => {
      clearTimeout(timer);
      resolve(line);
    };
    // After a blocked event loop timers run before reads, so let an answer that is already waiting come first.
    const timer = setTimeout(() => setImmediate(settle), SILENCE_MS);
    let received = "";
    socket.setEncoding("utf8").on("data", (text) => {
      received += text;
      if (received.includes("\n")) settle(received.split("\n")[0]);
    });
    socket.on("error", () => settle()).on("close", () => settle());
  });
}
